/** The error for a wrong flag, option or path. */
import { escapeControls } from '../rdf/display.js';
import { ShaclOwlError } from '../support/errors.js';

export function refuse(message: string): never {
  throw new ShaclOwlError('invalid-argument', escapeControls(message));
}

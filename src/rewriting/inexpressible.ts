/** The refusal for what SHACL cannot say. */
import type { Source } from '../ontology/tbox.js';
import { ShaclOwlError } from '../support/errors.js';

export class Inexpressible extends ShaclOwlError {
  constructor(
    private readonly reason: string,
    private readonly source: Source | undefined,
    shape: string = 'a shape',
  ) {
    super(
      'not-expressible',
      `SHACL cannot express ${shape}${source ? ` under the axiom ${source.text}` : ''}: ${reason}.`,
    );
  }

  /** Runs a step of the rewriting, and names the shape in a refusal. */
  static naming<T>(shape: () => string, step: () => T): T {
    try {
      return step();
    } catch (error) {
      throw error instanceof Inexpressible
        ? new Inexpressible(error.reason, error.source, `the shape ${shape()}`)
        : error;
    }
  }
}

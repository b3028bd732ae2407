/** Errors that name the file, the line and the cause. */
import { escapeControls } from '../../rdf/display.js';
import { messageOf, ShaclOwlError, type ErrorCode } from '../../support/errors.js';

const LONGEST_CAUSE = 600;

const SYSTEM_CAUSES: ReadonlyMap<unknown, string> = new Map([
  ['ENOENT', 'There is no such file.'],
  ['ENOTDIR', 'There is no such file.'],
  ['EISDIR', 'This is a directory, not a file.'],
  ['EACCES', 'There is no permission to read it.'],
  ['EPERM', 'There is no permission to read it.'],
  ['ELOOP', 'Its symbolic links form a cycle.'],
  ['ENAMETOOLONG', 'The name is too long for a path.'],
]);

/** What is wrong with a document, said by code that does not know its name. */
export class Flaw extends ShaclOwlError {
  constructor(
    code: ErrorCode,
    message: string,
    readonly line?: number,
  ) {
    super(code, message);
  }
}

/** Gives a line to whatever a parser threw. Errors of other libraries are taken to be about `syntax`. */
export function flawAt(error: unknown, syntax: string, line?: number): Flaw {
  if (error instanceof Flaw) return new Flaw(error.code, error.message, error.line ?? line);
  if (error instanceof ShaclOwlError) return new Flaw(error.code, error.message, line);
  if (error instanceof RangeError) return new Flaw('limit-exceeded', `Too large to hold: ${error.message}.`, line);
  return new Flaw('syntax-error', `Not valid ${syntax}: ${messageOf(error).replace(/\.?$/, '.')}`, line);
}

export function systemCode(error: unknown): unknown {
  return error instanceof Error && 'code' in error ? error.code : undefined;
}

// A parser may quote a token that is as long as the file.
function shorten(text: string): string {
  return text.length > LONGEST_CAUSE ? `${text.slice(0, LONGEST_CAUSE)}…` : text;
}

export function failureIn(name: string, cause: unknown): ShaclOwlError {
  const code = cause instanceof ShaclOwlError ? cause.code : 'file-error';
  const line = cause instanceof Flaw && cause.line !== undefined ? `, line ${cause.line}` : '';
  const reason = SYSTEM_CAUSES.get(systemCode(cause)) ?? messageOf(cause);
  return new ShaclOwlError(code, escapeControls(`${shorten(name)}${line}: ${shorten(reason)}`), { cause });
}

/** Runs a step, and puts the document's name on whatever goes wrong. */
export async function within<T>(name: string, step: () => T | Promise<T>): Promise<T> {
  try {
    return await step();
  } catch (cause) {
    throw failureIn(name, cause);
  }
}

/** Public corpora that may lie beside the checkout. Suites that need them skip, and say so, when they do not. */
import { existsSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { describe } from 'vitest';

const ROOT = process.env.SHACL_OWL_CORPORA ?? fileURLToPath(new URL('../../../shared/corpora', import.meta.url));

export const corpus = (...path: string[]) => join(ROOT, ...path);

/** The sorted paths of the files whose paths within the folder match, at any depth. */
export function filesIn(folder: string, pattern: RegExp): string[] {
  const names = readdirSync(corpus(folder), { recursive: true, encoding: 'utf8' }).filter((name) => pattern.test(name));
  return names.sort().map((name) => corpus(folder, name));
}

export function describeCorpus(folder: string, title: string, suite: () => void | Promise<void>) {
  if (existsSync(corpus(folder))) return describe(title, suite);
  if (process.env.SHACL_OWL_REQUIRE_CORPORA) throw new Error(`The corpus ${folder} is missing from ${ROOT}`);
  process.stderr.write(`Skipped "${title}": the corpus ${folder} is not present.\n`);
  return describe.skip(title, (test) => test('needs the corpus', () => {}));
}

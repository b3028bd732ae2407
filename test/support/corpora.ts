/** Public corpora that may lie beside the checkout. Suites that need them skip, and say so, when they do not. */
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { describe } from 'vitest';

const ROOT = process.env.SHACL_OWL_CORPORA ?? fileURLToPath(new URL('../../../shared/corpora', import.meta.url));

export const corpus = (...path: string[]) => join(ROOT, ...path);

export function describeCorpus(folder: string, title: string, suite: () => void | Promise<void>) {
  if (existsSync(corpus(folder))) return describe(title, suite);
  if (process.env.SHACL_OWL_REQUIRE_CORPORA) throw new Error(`The corpus ${folder} is missing from ${ROOT}`);
  process.stderr.write(`Skipped "${title}": the corpus ${folder} is not present.\n`);
  return describe.skip(title, (test) => test('needs the corpus', () => {}));
}

import { readdirSync, readFileSync } from 'node:fs';
import { dirname, join, relative } from 'node:path';
import { expect, test } from 'vitest';
import { stronglyConnected } from '../src/support/components.js';
import { ROOT } from './support/command.js';

// The linter holds the order of the layers; this covers the files within each.
test('no imports form a cycle, not even those of types', () => {
  const source = join(ROOT, 'src');
  const files = readdirSync(source, { recursive: true, encoding: 'utf8' }).filter((file) => file.endsWith('.ts'));
  const importsOf = (file: string) =>
    [...readFileSync(join(source, file), 'utf8').matchAll(/(?:from |import\()'(\.[^']+)\.js'/g)].map(([, path]) =>
      relative(source, join(source, dirname(file), `${path}.ts`)),
    );
  expect(files.flatMap(importsOf).length).toBeGreaterThan(files.length);
  expect(stronglyConnected(files, importsOf).filter(({ cyclic }) => cyclic)).toEqual([]);
});

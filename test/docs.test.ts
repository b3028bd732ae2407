import { execFileSync } from 'node:child_process';
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { buildSync } from 'esbuild';
import { describe, expect, test } from 'vitest';
import { buildCommand, ROOT } from './support/command.js';

const command = buildCommand();
const PAGES = [
  'README.md',
  ...readdirSync(join(ROOT, 'docs'))
    .filter((name) => name.endsWith('.md'))
    .map((name) => `docs/${name}`),
];
const ENTRIES = {
  'shacl-owl/node': './src/node/index.ts',
  'shacl-owl/logic': './src/logic/index.ts',
  'shacl-owl': './src/index.ts',
};

function runScript(code: string): string {
  const outfile = join(dirname(command.script), 'example.js');
  const contents = code.replace(/'(shacl-owl[/a-z]*)'/g, (_, entry: keyof typeof ENTRIES) => `'${ENTRIES[entry]}'`);
  buildSync({
    stdin: { contents, resolveDir: ROOT },
    outfile,
    bundle: true,
    format: 'esm',
    platform: 'node',
    packages: 'external',
  });
  return execFileSync(process.execPath, [outfile], { cwd: ROOT, encoding: 'utf8' });
}

describe.each(PAGES)('%s', (page) => {
  const text = readFileSync(join(ROOT, page), 'utf8');
  const blocks = [...text.matchAll(/^```(\w*)\n(.*?)^```$/gms)].map(([, language, body]) => ({ language, body }));

  test('links to files that exist', () => {
    const targets = [...text.matchAll(/\]\((?!https?:|#)([^)#]+)/g)].map(([, target]) => target);
    expect(targets.filter((target) => !existsSync(join(ROOT, dirname(page), target)))).toEqual([]);
  });

  blocks.forEach(({ language, body }, at) => {
    if (language === 'console') {
      const [line, ...output] = body.split('\n');
      test(line, () =>
        expect(command.run(line.replace(/^\$ (npx )?shacl-owl /, '').split(' '), { cwd: ROOT }).stdout).toBe(
          output.join('\n'),
        ),
      );
    } else if (language === 'js') {
      test(`example ${at + 1} prints what follows it`, () =>
        expect({ language: 'text', body: runScript(body) }).toEqual(blocks[at + 1]));
    }
  });
});

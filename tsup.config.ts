import { defineConfig } from 'tsup';

export default defineConfig({
  entry: { index: 'src/index.ts', node: 'src/node/index.ts', logic: 'src/logic/index.ts', cli: 'src/node/cli.ts' },
  format: 'esm',
  target: 'node20',
  // The entries share one copy of each class, and engines and parsers load on first use.
  splitting: true,
  dts: { entry: { index: 'src/index.ts', node: 'src/node/index.ts', logic: 'src/logic/index.ts' } },
  removeNodeProtocol: false,
  clean: true,
});

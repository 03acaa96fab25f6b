// Replaces the compiled worker with one file that has all of our own code that it imports. Dependencies stay outside.
// Loading 150 files one by one would be a third of a small run.
import { build } from 'esbuild';
import fs from 'node:fs';

/** esbuild takes `./a.js` for `./a.ts`, except in a computed name. */
const computedNames = {
  name: 'computed-names',
  setup: ({ onLoad }) =>
    onLoad({ filter: /transforms[\\/]load\.ts$/ }, ({ path }) => ({
      contents: fs.readFileSync(path, 'utf8').replace('/index.js`', '/index.ts`'),
      loader: 'ts',
    })),
};

await build({
  entryPoints: ['src/cli/run/worker.ts'],
  outfile: 'dist/cli/run/worker.js',
  bundle: true,
  packages: 'external',
  platform: 'node',
  target: 'node20',
  minify: true,
  plugins: [computedNames],
  logLevel: 'warning',
});

// Puts the code of the workers into one file. Dependencies stay outside.
// Loading 250 files one by one would be a third of a small run.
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
  entryPoints: { worker: 'src/driver/work/worker.ts' },
  outdir: 'dist/bundles',
  bundle: true,
  packages: 'external',
  platform: 'node',
  target: 'node20',
  minify: true,
  plugins: [computedNames],
  logLevel: 'warning',
});

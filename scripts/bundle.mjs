// Puts the code of the command and its workers into one file, and compiles that. Dependencies stay outside.
// Loading 150 files one by one would be a third of a small run, and compiling them another sixth.
import { build } from 'esbuild';
import fs from 'node:fs';
import { setFlagsFromString } from 'node:v8';
import { BUNDLE, BYTECODE, compile } from '../dist/cli/run/bundle.js';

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
  entryPoints: ['src/cli/entries.ts'],
  outfile: BUNDLE,
  bundle: true,
  packages: 'external',
  // The first worker is started before the bundle is loaded.
  external: ['./import-file.js', './lane.js'],
  platform: 'node',
  target: 'node20',
  supported: { 'dynamic-import': false },
  minify: true,
  banner: { js: '(function (module, require, __filename, __dirname) {' },
  footer: { js: 'return module.exports; })' },
  plugins: [computedNames],
  logLevel: 'warning',
});

// V8 compiles a function when it is first called, and takes bytecode only under the flags that it was saved with.
setFlagsFromString('--no-lazy');
const script = compile();
setFlagsFromString('--lazy');
// Bytecode for any other Node is from an earlier bundle.
const folder = new URL('../dist/cli/run/', import.meta.url);
for (const name of fs.readdirSync(folder)) if (name.endsWith('.bin')) fs.rmSync(new URL(name, folder));
fs.writeFileSync(BYTECODE, script.createCachedData());

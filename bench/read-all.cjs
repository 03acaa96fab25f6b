// read-all.cjs <folder> [--parse]: lists and reads every file, and perhaps parses it with Babel.
const { readdirSync, readFileSync } = require('node:fs');
const path = require('node:path');

const [folder, flag] = process.argv.slice(2);
const parse = flag === '--parse' ? require('@babel/parser').parse : undefined;

for (const entry of readdirSync(folder, { recursive: true, withFileTypes: true })) {
  if (!entry.isFile()) continue;
  const text = readFileSync(path.join(entry.parentPath, entry.name), 'utf8');
  const language = entry.name.endsWith('.ts')
    ? ['typescript']
    : entry.name.endsWith('.tsx')
      ? ['typescript', 'jsx']
      : ['jsx', 'flow'];
  parse?.(text, {
    sourceType: 'unambiguous',
    allowReturnOutsideFunction: true,
    plugins: [...language, 'decorators-legacy', 'exportDefaultFrom'],
  });
}

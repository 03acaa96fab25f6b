// A project that is held in memory.
import path from 'node:path';
import { transformTask } from '../../dist/driver/work/task.js';
import { publicSite } from '../../dist/engine/file-result.js';
import { ProjectReader } from '../../dist/project/reader.js';

const ROOT = path.resolve('/project');

function hostOf(files, memory) {
  const texts = new Map(Object.entries(files).map(([name, text]) => [path.join(ROOT, name), text]));
  return {
    cwd: ROOT,
    memory,
    entries(folder) {
      const below = [...texts.keys()]
        .map((file) => path.relative(folder, file).split(path.sep))
        .filter(([name]) => name !== '..');
      return [...new Map(below.map(([name, more]) => [name, { name, isFolder: more !== undefined }])).values()];
    },
    exists: (file) => texts.has(file),
    text: (file) => texts.get(file),
    resolve(specifier, from) {
      const target = path.resolve(path.dirname(from), specifier);
      return specifier.startsWith('.')
        ? ['', '.js', '.ts', '/index.js'].map((end) => path.normalize(target + end)).find((file) => texts.has(file))
        : undefined;
    },
    ignoredIn: () => () => false,
  };
}

/** Rewrites the scripts among `files`, in the order of `names`. Gives all files, and each site with its `path`. */
export function transformProject(
  files,
  { transforms = ['then-to-await'], closed = false, memory = 2 ** 30, names = Object.keys(files), ...options } = {},
) {
  const reader = new ProjectReader(hostOf({ 'package.json': '{"private":true}', ...files }, memory), closed);
  const [after, sites] = [{ ...files }, []];
  for (const name of names.filter((other) => /\.([jt]s|vue)$/.test(other))) {
    const { result } = transformTask(
      { transforms, cwd: ROOT, options: { ...options, path: name } },
      files[name],
      reader,
    );
    after[name] = result.code;
    sites.push(...result.sites.map((site) => ({ path: name, ...publicSite(site) })));
  }
  return { files: after, sites };
}

/** CommonJS `files` in one folder, as one program for behaviour.js. main.js exports `main`. */
export const bundled = (files) => `const modules = {
${Object.entries(files)
  .map(([name, text]) => `'./${name.replace('.js', '')}': (module, exports) => {\n${text}\n},`)
  .join('\n')}
};
const loaded = {};
function require(name) {
  if (!loaded[name]) modules[name]((loaded[name] = { exports: {} }), loaded[name].exports);
  return loaded[name].exports;
}
const { main } = require('./main');`;

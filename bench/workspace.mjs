// A TypeScript workspace in which each project refers to the one before it.
import fs from 'node:fs';
import path from 'node:path';
import { cached } from './corpus.mjs';

const FILES_PER_PROJECT = 20;

const source = (project, file) =>
  (project === 0
    ? 'const previous = (id: number): Promise<number> => Promise.resolve(id);\n'
    : `import { load as previous } from '../../p${project - 1}/src/f${file}';\n`) +
  'export function load(id: number): Promise<number> {\n  return previous(id).then(value => value + 1);\n}\n';

export const workspace = (projects) =>
  cached(`workspace-${projects}`, (folder) => {
    const write = (name, text) => {
      fs.mkdirSync(path.dirname(path.join(folder, name)), { recursive: true });
      fs.writeFileSync(path.join(folder, name), text);
    };
    write('package.json', JSON.stringify({ private: true, workspaces: ['packages/*'] }));
    for (let project = 0; project < projects; project++) {
      const compilerOptions = { composite: true, strict: true, target: 'es2022', module: 'commonjs', types: [] };
      const references = project === 0 ? [] : [{ path: `../p${project - 1}` }];
      write(`packages/p${project}/package.json`, JSON.stringify({ name: `p${project}`, private: true }));
      write(`packages/p${project}/tsconfig.json`, JSON.stringify({ compilerOptions, references }));
      for (let file = 0; file < FILES_PER_PROJECT; file++)
        write(`packages/p${project}/src/f${file}.ts`, source(project, file));
    }
  });

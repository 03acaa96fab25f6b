// Runs a build of awaitshift on a copy of a package.
import fs from 'node:fs';
import path from 'node:path';
import { execute } from './processes.mjs';
import { argumentsOf } from './runs.mjs';

/** The sites, each with its `path`, and the new text of each changed file. `failure` is what a failed run printed. */
export async function rewrite(build, run, entry, copy) {
  const [transforms, ...flags] = argumentsOf(run);
  const command = [process.execPath, path.join(build, 'bin/awaitshift.js'), transforms, ...entry.paths];
  const { status, stdout, output } = await execute([...command, '--format=json', ...flags], { cwd: copy });
  if (status !== 0) return { sites: [], texts: {}, failure: `Exit status ${status}\n${output}` };

  const { files } = JSON.parse(stdout);
  const changed = files.filter((file) => file.changed).map((file) => file.path);
  return {
    sites: files.flatMap((file) => file.sites.map((site) => ({ path: file.path, ...site }))),
    texts: Object.fromEntries(changed.map((name) => [name, fs.readFileSync(path.join(copy, name), 'utf8')])),
  };
}

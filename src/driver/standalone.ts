// A transform under another runner, such as `jscodeshift -t`. It brings the driver along, and so gives what the command gives.
import { existsSync } from 'node:fs';
import { createRequire } from 'node:module';
import type { FileResult } from '../engine/file-result.js';
import { settingsFrom, STORED_KINDS, type LooseOptions } from '../engine/options.js';
import type { JscodeshiftModule, JscodeshiftTransform } from '../engine/result.js';
import { ProjectReader } from '../project/reader.js';
import { mayHaveSites, type TransformName } from '../transforms/catalogue.js';
import { loadTransform } from '../transforms/load.js';
import { findConfiguration } from './config/file.js';
import { optionsFor } from './config/options.js';
import { DiskHost } from './files/disk-host.js';
import { Exclusions } from './files/exclusions.js';
import { absolutePath, relativePath, workingFolder } from './files/paths.js';
import { TypedConfigs } from './files/typed-config.js';
import { forgetGit } from './git/ignored.js';
import { FileRun, ownStep } from './work/steps.js';
import { transformTask } from './work/task.js';
import type * as TypedTasks from './work/typed-tasks.js';

type Given = Readonly<Record<string, unknown>>;

export function standalone(name: TransformName): JscodeshiftModule {
  const run: JscodeshiftTransform = ({ path, source }, api, given = {}) => {
    const options = optionsIn(given);
    const {
      code,
      sites,
      helperImport,
      warnings = [],
    } = path !== undefined && existsSync(absolutePath(path))
      ? inProject(name, relativePath(path), source, options, given)
      : new FileRun(source, settingsFrom({ ...options, path })).applySync([ownStep(name)]).result;
    // jscodeshift reads and writes UTF-8, which turns the bytes of any other encoding into this character for good.
    if (code !== source && source.includes('\ufffd')) {
      api?.report?.('left as it is, since it may not be UTF-8. The awaitshift command keeps any encoding');
      return source;
    }
    for (const site of sites) {
      if (site.status === 'skipped') api?.report?.(`${site.line}:${site.column} ${site.reason} ${site.message}`);
    }
    if (helperImport)
      api?.report?.(`imports ${options.helper ?? 'the helper file'}, which only the awaitshift command creates`);
    for (const warning of warnings) api?.report?.(warning);
    return code;
  };
  return Object.assign(run, { default: run, transform: loadTransform(name) });
}

/** jscodeshift passes custom options with their keys as typed. */
const valueIn = (given: Given, key: string): unknown => given[key] ?? given[key.replace(/[A-Z]/g, '-$&').toLowerCase()];

const isOn = (value: unknown): boolean => String(value) === 'true';

function optionsIn(given: Given): LooseOptions {
  const entries = Object.entries(STORED_KINDS).flatMap(([key, kind]) => {
    const value = valueIn(given, key);
    const list = (): string[] => [value].flat().flatMap((item) => String(item).split(','));
    return value === undefined
      ? []
      : [[key, kind === 'array' ? list() : kind === 'boolean' ? isOn(value) : String(value)]];
  });
  return Object.fromEntries(entries);
}

/** A worker of jscodeshift serves one run. Any other caller may have changed the project between two calls. */
let runnersReader: ProjectReader | undefined;

function inProject(name: TransformName, path: string, source: string, own: LooseOptions, given: Given): FileResult {
  const [cwd, configuration] = [workingFolder(), findConfiguration(workingFolder())];
  if (new Exclusions([], configuration).covers(path, false) || !mayHaveSites(source, [name]))
    return { code: source, sites: [] };
  const isRunner = 'transform' in given;
  const reader =
    (isRunner && runnersReader) || new ProjectReader(new DiskHost(cwd), isOn(given.closed ?? configuration?.closed));
  if (isRunner) runnersReader = reader;
  else forgetGit();
  const options = { ...optionsFor(path, own, configuration), path };
  const task = { bytes: Buffer.from(source), transforms: [name], cwd, options, isAlone: true };
  const config = isOn(given.types ?? configuration?.types ?? true) ? new TypedConfigs().of(path) : undefined;
  const typed = config === undefined ? undefined : loadTypedTasks().settleTypes(config, [task], reader);
  const { result } = typed?.settled.get(task)?.known ?? transformTask(task, source, reader);
  return { ...result, warnings: [typed?.warnings ?? [], reader.warnings.splice(0), result.warnings ?? []].flat() };
}

const loadTypedTasks = (): typeof TypedTasks => createRequire(__filename)('./work/typed-tasks.js');

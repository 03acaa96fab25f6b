// What a run is asked to do.
import type { LooseOptions } from '../engine/options.js';
import type { TransformName } from '../transforms/catalogue.js';
import type { Configuration } from './config/file.js';

export const FORMATS = ['pretty', 'json', 'github', 'markdown', 'rdjson', 'sarif'] as const;

export interface Shard {
  readonly index: number;
  readonly count: number;
}

/** The options that concern files and reports rather than code. */
export interface Flags {
  readonly dryRun?: boolean;
  readonly check?: boolean;
  readonly showSkipped?: boolean;
  readonly ignore?: readonly string[];
  readonly gitignore: boolean;
  readonly format: (typeof FORMATS)[number];
  readonly since?: string;
  readonly verify?: string;
  readonly shard?: Shard;
  readonly stdinFilepath?: string;
  readonly jobs?: number;
  readonly closed?: boolean;
  readonly types?: boolean;
  readonly interactive?: boolean;
  readonly prettier?: boolean;
  readonly ignoreUnknown?: boolean;
  /** A file, or `false` for none. */
  readonly config?: string | false;
}

/** Anyone's jscodeshift module: its absolute path, and the name that the user gave it by. */
export interface ForeignModule {
  readonly name: string;
  readonly file: string;
}

export interface Foreign {
  /** All the transforms in order, ours among them. */
  readonly steps: readonly (TransformName | ForeignModule)[];
  /** What followed `--` on the command line. */
  readonly options: Readonly<Record<string, unknown>>;
}

export interface Progress {
  advance(): void;
  /** Says what the run is waiting for, until the next file is done. */
  show(activity: string): void;
  stop(): void;
}

export interface RunRequest {
  readonly kind: 'run';
  readonly transforms: readonly TransformName[];
  readonly paths: readonly string[];
  readonly flags: Flags;
  /** As the flags give them. `optionsFor` adds the configuration's. */
  readonly options: LooseOptions;
  readonly configuration?: Configuration;
  readonly foreign?: Foreign;
  readonly startProgress?: (total: number) => Promise<Progress | undefined>;
}

export function shardFrom(text: string): Shard | undefined {
  const [index = 0, count = 0] = /^\d+\/\d+$/.test(text) ? text.split('/').map(Number) : [];
  return index < 1 || index > count ? undefined : { index, count };
}

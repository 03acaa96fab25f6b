// Says which files the type checker looks after, without loading it.
import { existsSync } from 'node:fs';
import path from 'node:path';
import { Tsconfigs } from '../../project/tsconfigs.js';
import { DiskHost } from './disk-host.js';
import { absolutePath, workingFolder } from './paths.js';

export class TypedConfigs {
  private readonly nearest = new Map<string, string | undefined>();
  private readonly checksJs = new Map<string, boolean>();
  /** A worker reads them again, and gives the warnings. */
  private readonly tsconfigs = new Tsconfigs(new DiskHost(workingFolder()), () => {});

  /** The tsconfig.json nearest to `file`, if that is TypeScript, or JavaScript under `checkJs`. */
  of(file: string): string | undefined {
    const config = /\.[cm]?[jt]sx?$/.test(file) ? this.above(path.dirname(absolutePath(file))) : undefined;
    if (config === undefined || /\.[cm]?tsx?$/.test(file)) return config;
    if (!this.checksJs.has(config)) this.checksJs.set(config, this.tsconfigs.checksJs(config));
    return this.checksJs.get(config) ? config : undefined;
  }

  private above(folder: string): string | undefined {
    if (!this.nearest.has(folder)) {
      const [config, parent] = [path.join(folder, 'tsconfig.json'), path.dirname(folder)];
      const isTop =
        parent === folder || path.basename(folder) === 'node_modules' || existsSync(path.join(folder, '.git'));
      this.nearest.set(folder, existsSync(config) ? config : isTop ? undefined : this.above(parent));
    }
    return this.nearest.get(folder);
  }
}

// Says which files the type checker looks after, without loading it.
import type * as Tsconfig from 'get-tsconfig';
import { existsSync, readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import path from 'node:path';

const load = createRequire(__filename);

export class TypedConfigs {
  private readonly nearest = new Map<string, string | undefined>();
  private readonly checksJs = new Map<string, boolean>();

  /** The tsconfig.json nearest to `file`, if that is TypeScript, or JavaScript under `checkJs`. */
  of(file: string): string | undefined {
    const config = /\.[cm]?[jt]sx?$/.test(file) ? this.above(path.dirname(path.resolve(file))) : undefined;
    if (config === undefined || /\.[cm]?tsx?$/.test(file)) return config;
    if (!this.checksJs.has(config)) this.checksJs.set(config, hasCheckJs(config));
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

function hasCheckJs(config: string): boolean {
  try {
    if (/"checkJs"\s*:\s*true/.test(readFileSync(config, 'utf8'))) return true;
    const { parseTsconfig }: typeof Tsconfig = load('get-tsconfig');
    return parseTsconfig(config).compilerOptions?.checkJs === true;
  } catch {
    return false;
  }
}

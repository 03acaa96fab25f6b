import { existsSync, readFileSync } from 'node:fs';
import path from 'node:path';
import type { Options } from '../../engine/options.js';

const types = new Map<string, Options['packageType']>();

/** The `type` in the package.json nearest to the absolute path `folder`. */
export function packageTypeOf(folder: string): Options['packageType'] {
  if (!types.has(folder)) {
    const [manifest, parent] = [path.join(folder, 'package.json'), path.dirname(folder)];
    types.set(folder, existsSync(manifest) ? typeIn(manifest) : parent === folder ? undefined : packageTypeOf(parent));
  }
  return types.get(folder);
}

function typeIn(manifest: string): Options['packageType'] {
  try {
    const { type }: { type?: unknown } = JSON.parse(readFileSync(manifest, 'utf8').replace(/^\ufeff/, ''));
    return type === 'module' ? 'module' : 'commonjs';
  } catch {
    // Then only the file's own code can tell.
    return undefined;
  }
}

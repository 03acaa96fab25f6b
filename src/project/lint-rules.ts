// What a project's linter asks of promises. Its settings are read as text, since no code of the user's may run.
import { join } from 'node:path';
import type { Host } from './host.js';
import type { Package } from './packages.js';

const CONFIGURATION = /^(\.eslintrc|eslint\.config\.)/;
const RULE = /no-floating-promises['"]?\s{0,9}:[\s['"]{0,20}(\w+)/;
/** The presets of typescript-eslint that have the rule. */
const PRESET = /(recommended|strict)(TypeChecked|-type-checked|-requiring-type-checking)/;

/** Whether typescript-eslint's `no-floating-promises` is on for `own`, by its settings or those of a package above it. */
export function forbidsFloating(own: Package | undefined, host: Host): boolean {
  if (!own) return false;
  const text = (host.entries(own.folder) ?? [])
    .filter(({ name, isFolder }) => !isFolder && CONFIGURATION.test(name))
    .map(({ name }) => host.text(join(own.folder, name)))
    .join('\n');
  const level = RULE.exec(text)?.[1];
  return level === undefined
    ? PRESET.test(text) || forbidsFloating(own.parent, host)
    : level !== 'off' && level !== '0';
}

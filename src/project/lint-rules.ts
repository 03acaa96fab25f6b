// Which of ESLint's rules a project has on. Its settings are read as text, since no code of the user's may run.
import { join } from 'node:path';
import type { LintRule } from '../analysis/project-context.js';
import type { Host } from './host.js';
import type { Package } from './packages.js';

const CONFIGURATION = /^(\.eslintrc|eslint\.config\.)/;
/** What follows a rule's name where it is set. */
const LEVEL = /^['"]?\s{0,9}:[\s['"]{0,20}(\w+)/;

/** The common presets that have `rule`. Airbnb's has all those of ESLint's own. */
const presetsWith = (rule: LintRule): RegExp =>
  rule === 'no-floating-promises'
    ? /(recommended|strict)(TypeChecked|-type-checked|-requiring-type-checking)/
    : /airbnb/;

/** Whether `rule` is on for `own`, by its settings or those of a package above it. */
export function hasLintRule(rule: LintRule, own: Package | undefined, host: Host): boolean {
  if (!own) return false;
  const text = (host.entries(own.folder) ?? [])
    .filter(({ name, isFolder }) => !isFolder && CONFIGURATION.test(name))
    .map(({ name }) => host.text(join(own.folder, name)))
    .join('\n');
  const level = text
    .split(rule)
    .slice(1)
    .map((after) => LEVEL.exec(after)?.[1])
    .find(Boolean);
  return level === undefined
    ? presetsWith(rule).test(text) || hasLintRule(rule, own.parent, host)
    : level !== 'off' && level !== '0';
}

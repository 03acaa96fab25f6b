// Questions about a version, or a range of them. A range that is none, such as `latest`, allows any version.
import { createRequire } from 'node:module';
import type * as Semver from 'semver';
import { once } from '../syntax/once.js';

const semver = once((): typeof Semver => createRequire(__filename)('semver'));

const rangeFrom = (text: string): string => semver().validRange(text.replace(/^npm:@?[^@]*@/, '')) ?? '*';

/** Whether every version that `range` allows is `version` or later. A prerelease counts as its release. */
export function isAtLeast(range: string | undefined, version: string): boolean {
  const oldest = range === undefined ? null : semver().minVersion(rangeFrom(range));
  return oldest !== null && semver().satisfies(`${oldest.major}.${oldest.minor}.${oldest.patch}`, `>=${version}`);
}

/** Whether `range` allows a version before `version`. */
export const mayBeBefore = (range: string | undefined, version: string): boolean =>
  range !== undefined && !isAtLeast(range, version);

/** The same, for a range that names a version, which `*` and `latest` do not. */
export const isNamedBefore = (range: string | undefined, version: string): boolean =>
  /\d/.test(range ?? '') && mayBeBefore(range, version);

/** Whether `range` allows `version` or a later one. */
export const mayReach = (range: string | undefined, version: string): boolean =>
  range !== undefined && (isAtLeast(range, version) || semver().intersects(rangeFrom(range), `>=${version}`));

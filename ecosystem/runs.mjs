// The runs that each package gets: the arguments of the command, without the paths.
import { TRANSFORM_NAMES } from '../dist/transforms/catalogue.js';

export const RUNS = [
  ...TRANSFORM_NAMES,
  'then-to-await --extract',
  'callback-to-await,library-to-native,then-to-await --closed',
];

export const argumentsOf = (run) => run.trim().split(/\s+/);

export const unknownTransforms = (run) =>
  argumentsOf(run)[0]
    .split(',')
    .filter((name) => !TRANSFORM_NAMES.includes(name));

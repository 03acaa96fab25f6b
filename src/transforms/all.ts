import type { Transform } from '../engine/transform.js';
import { transform as addMissingCatch } from './add-missing-catch/index.js';
import { transform as awaitToThen } from './await-to-then/index.js';
import type { TransformName } from './catalogue.js';
import { transform as flattenTry } from './flatten-try/index.js';
import { transform as thenToAwait } from './then-to-await/index.js';
import { transform as tryToCatch } from './try-to-catch/index.js';
import { transform as tryToTuple } from './try-to-tuple/index.js';

export const TRANSFORMS: Readonly<Record<TransformName, Transform>> = {
  'then-to-await': thenToAwait,
  'await-to-then': awaitToThen,
  'try-to-tuple': tryToTuple,
  'try-to-catch': tryToCatch,
  'flatten-try': flattenTry,
  'add-missing-catch': addMissingCatch,
};

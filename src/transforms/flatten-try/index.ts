import type { Transform } from '../../engine/transform.js';
import { isNesting, planFlattening } from './plan.js';

export const transform: Transform = {
  name: 'flatten-try',
  keyword: /\btry\b/g,
  candidates:
    () =>
    ({ node }) =>
      isNesting(node),
  plan: planFlattening,
};

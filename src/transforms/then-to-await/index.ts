import { linkMethod } from '../../analysis/chains.js';
import type { Transform } from '../../engine/transform.js';
import { planChain } from './plan.js';

export const transform: Transform = {
  name: 'then-to-await',
  extracts: true,
  keyword: /\b(then|catch|finally)\b/g,
  candidates:
    () =>
    ({ node }) =>
      linkMethod(node) !== undefined,
  plan: planChain,
};

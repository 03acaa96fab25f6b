import type { Transform } from '../../engine/transform.js';
import { planCatch } from './plan.js';

export const transform: Transform = {
  name: 'try-to-catch',
  keyword: /\btry\b/g,
  candidates:
    () =>
    ({ node }) =>
      node.type === 'TryStatement',
  plan: planCatch,
};

import type { Transform } from '../../engine/transform.js';
import { helperFile } from './helper.js';
import { planTuple } from './plan.js';
import { provideHelpers } from './supply.js';

export const transform: Transform = {
  name: 'try-to-tuple',
  keyword: /\btry\b/g,
  candidates:
    () =>
    ({ node }) =>
      node.type === 'TryStatement',
  plan: planTuple,
  provide: provideHelpers,
  companion: helperFile,
};

import type { Transform } from '../../engine/transform.js';
import { isAsyncCode, planChains } from './plan.js';

export const transform: Transform = {
  name: 'await-to-then',
  keyword: /\b(async|await)\b/g,
  candidates: () => isAsyncCode,
  plan: planChains,
};

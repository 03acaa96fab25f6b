import type { Transform } from '../../engine/transform.js';
import { isCandidate } from './candidates.js';
import { parseHandler, provideHandler } from './handler.js';
import { planHandling } from './plan.js';

export const transform: Transform = {
  name: 'add-missing-catch',
  addsHandlers: true,
  candidates: () => isCandidate,
  plan: planHandling,
  provide: provideHandler,
  globals: (settings) => parseHandler(settings).names,
};

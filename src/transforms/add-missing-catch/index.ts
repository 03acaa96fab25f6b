import type { Transform } from '../../engine/transform.js';
import { isCandidate } from './candidates.js';
import { parseHandler, provideHandler } from './handler.js';
import { planHandling } from './plan.js';
import { provideWrapper } from './wrapper.js';

export const transform: Transform = {
  name: 'add-missing-catch',
  addsHandlers: true,
  candidates: () => isCandidate,
  plan: planHandling,
  provide: (needs, context) => [...provideHandler(needs, context), ...provideWrapper(needs, context)],
  globals: (settings) => parseHandler(settings).names,
};

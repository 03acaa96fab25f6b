import type { Transform } from '../../engine/transform.js';
import { candidatesIn } from './candidates.js';
import { parseHandler, provideHandler } from './handler.js';
import { planHandling } from './plan.js';

export const transform: Transform = {
  name: 'add-missing-catch',
  candidates: candidatesIn,
  plan: planHandling,
  provide: provideHandler,
  globals: (settings) => parseHandler(settings).names,
};

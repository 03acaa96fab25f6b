import { asJscodeshiftModule } from '../../engine/jscodeshift.js';
import type { Transform } from '../../engine/transform.js';
import { parseHandler, provideHandler } from './handler.js';
import { mayLoseErrors, planHandling } from './plan.js';

export const transform: Transform = {
  name: 'add-missing-catch',
  isCandidate: mayLoseErrors,
  plan: planHandling,
  provide: provideHandler,
  globals: (settings) => parseHandler(settings).names,
};

export default asJscodeshiftModule(transform);

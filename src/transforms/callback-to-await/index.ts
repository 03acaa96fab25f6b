import { providePromiseForms } from '../../engine/edits/promise-form.js';
import type { Transform } from '../../engine/transform.js';
import * as t from '../../syntax/nodes.js';
import { planAwaiting } from './plan.js';

export const transform: Transform = {
  name: 'callback-to-await',
  candidates:
    () =>
    ({ node }) =>
      t.isFunction(node) || t.isCallExpression(node),
  plan: planAwaiting,
  provide: providePromiseForms,
};

import { providePromiseForms } from '../../engine/edits/promise-form.js';
import type { Transform } from '../../engine/transform.js';
import * as t from '../../syntax/nodes.js';
import { planNative } from './plan.js';

export const transform: Transform = {
  name: 'library-to-native',
  candidates:
    () =>
    ({ node }) =>
      t.isCallExpression(node) || t.isNewExpression(node) || t.isImportDeclaration(node),
  plan: planNative,
  provide: providePromiseForms,
};

import { projectContextOf } from '../../analysis/project-context.js';
import { providePromiseForms } from '../../engine/edits/promise-form.js';
import type { Transform } from '../../engine/transform.js';
import * as t from '../../syntax/nodes.js';
import { planNative } from './plan.js';
import { TABLES } from './tables.js';

export const transform: Transform = {
  name: 'library-to-native',
  candidates: ({ program }) => {
    const isUsed =
      projectContextOf(program).libraries?.some(({ modules }) =>
        TABLES.some(({ module }) => modules.includes(module)),
      ) ?? true;
    return ({ node }) => isUsed && (t.isCallExpression(node) || t.isNewExpression(node) || t.isImportDeclaration(node));
  },
  plan: planNative,
  provide: providePromiseForms,
};

// The type that TypeScript needs a caught error to have, for the code that uses it to compile.
import { bindingOf, declaredType, mentionsOf, type Binding } from '../../syntax/bindings.js';
import * as t from '../../syntax/nodes.js';
import {
  annotationOf,
  calleeName,
  calleeOf,
  callTaking,
  child,
  children,
  dottedName,
  keyName,
  memberOn,
  type Path,
} from '../../syntax/shapes.js';
import { parametersOf } from '../function-shapes.js';
import { isLogMethod } from '../kinds/plain.js';
import { isKnownCallback } from '../roles/callbacks.js';
import { functionOf } from '../values/functions.js';

const errorUses = (binding: Binding): Path[] => mentionsOf(binding).filter(({ node }) => node !== binding.identifier);

function takesAnyValue(use: Path): boolean {
  const { parent } = use;
  if (
    t.isThrowStatement(parent) ||
    t.isTemplateLiteral(parent) ||
    t.isBinaryExpression(parent, { operator: 'instanceof' })
  )
    return true;
  const call = callTaking(use);
  return call !== undefined && acceptsUnknown(calleeOf(call));
}

/** Whether the function `callee` visibly takes a first argument of any type. */
export function acceptsUnknown(callee: Path): boolean {
  const fn = functionOf(callee);
  const type = fn && annotationOf(parametersOf(fn)[0] ?? fn)?.node;
  if (fn) return t.isTSAnyKeyword(type) || t.isTSUnknownKeyword(type);
  const binding = bindingOf(callee);
  const declared = binding && declaredType(binding);
  const isUsual =
    isKnownCallback(callee) && /^(reject|next)$/.test(dottedName(callee) ?? '') && !t.isTSFunctionType(declared?.node);
  return isUsual || /^(console\.\w+|String|Promise\.reject)$/.test(dottedName(callee) ?? '');
}

/** Whether `use` is reached only after `error instanceof …` held. */
function isAfterInstanceCheck(use: Path, binding: Binding): boolean {
  const proves = (test: Path | undefined): boolean =>
    !!test &&
    (t.isLogicalExpression(test.node, { operator: '&&' })
      ? children(test).some(proves)
      : t.isBinaryExpression(test.node, { operator: 'instanceof' }) &&
        bindingOf(child(test, 'left') ?? test) === binding);
  return use
    .getAncestry()
    .some(
      ({ key, parent, parentPath }) =>
        parentPath &&
        (key === 'consequent'
          ? proves(child(parentPath, 'test'))
          : key === 'right' && t.isLogicalExpression(parent, { operator: '&&' }) && proves(child(parentPath, 'left'))),
    );
}

/** `unknown` if every use of the error `binding` visibly compiles with that, and otherwise `any`. */
export function errorType(binding: Binding | undefined): 'unknown' | 'any' {
  const fits = (use: Path): boolean =>
    takesAnyValue(use) ||
    t.isTSAsExpression(use.parent) ||
    t.isUnaryExpression(use.parent) ||
    (!!binding && isAfterInstanceCheck(use, binding));
  return binding && errorUses(binding).every(fits) ? 'unknown' : 'any';
}

/** Whether every use of the caught error `binding` compiles when its type is `Error`. */
export function takesErrorType(binding: Binding): boolean {
  // Code that passes an `unknown` on can pass an `Error` too.
  const wasUnknown = !t.isTSAnyKeyword(annotationOf(child(binding.path, 'param') ?? binding.path)?.node);
  const uses = errorUses(binding);
  // Once it is known not to be an `Error`, an `Error` is nothing, and no property can be read.
  const testsForError = uses.some(
    ({ parent }) => t.isBinaryExpression(parent) && t.isIdentifier(parent.right, { name: 'Error' }),
  );
  return uses.every((use) => {
    const callee = calleeName(callTaking(use));
    const isPassedOn = callTaking(use) !== undefined || t.isObjectProperty(use.parent);
    const isCommonField = /^(message|stack|name)$/.test(keyName(memberOn(use)?.node ?? use.node) ?? '');
    const isNarrowed = isAfterInstanceCheck(use, binding);
    if (memberOn(use))
      return testsForError
        ? isCommonField && isNarrowed && uses.filter(({ parent }) => t.isBinaryExpression(parent)).length === 1
        : isCommonField || isNarrowed;
    return (
      takesAnyValue(use) ||
      isLogMethod(child(callTaking(use) ?? use, 'callee') ?? use) ||
      (wasUnknown && isPassedOn && !/(^|\.)is[A-Z]/.test(callee))
    );
  });
}

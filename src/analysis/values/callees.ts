import { moduleOf, resolved } from '../../syntax/bindings.js';
import * as t from '../../syntax/nodes.js';
import { Path } from '../../syntax/path.js';
import { bindingOf } from '../../syntax/scopes.js';
import {
  annotationOf,
  calledName,
  child,
  children,
  isCall,
  isMember,
  isNullish,
  spineOf,
} from '../../syntax/shapes.js';
import { mayBeReplaced } from '../effects/invariance.js';
import { allPassedFor } from '../flow/callers.js';
import { parametersOf, usesArguments } from '../function-shapes.js';
import { usually } from '../names/usual.js';
import { isStable } from '../order.js';
import { projectContextOf } from '../project-context.js';
import { isKnownCallback } from '../roles/callbacks.js';
import { externalNameOf } from './externals.js';
import { declaredFunction, functionOf } from './functions.js';
import { originsOf, specifierAt } from './origins.js';

// What is known of a handler that is called by its name.

/** The parameters of `callee`, if this file shows all that it can receive. */
export function signatureOf(callee: Path): Path[] | undefined {
  const fn = functionOf(callee);
  if (fn) return usesArguments(fn) ? undefined : parametersOf(fn);
  const signature = declaredSignature(callee);
  return signature && children(signature).filter(({ listKey }) => listKey === 'params' || listKey === 'parameters');
}

function declaredSignature(callee: Path): Path | undefined {
  const declaration = bindingOf(callee)?.path;
  if (!declaration) return declaredFunction(callee);
  const id = child(declaration, 'id') ?? declaration;
  const type = t.isIdentifier(id.node) && !id.node.optional ? annotationOf(id) : undefined;
  return t.isTSFunctionType(type?.node) ? type : undefined;
}

/** Whether `path` is a function, and the same one, both when the chain is built and when the handler runs. */
export function isAlwaysFunction(path: Path): boolean {
  if (isKnownCallback(path)) return true;
  const isRenewed = (step: Path): boolean =>
    isMember(step) ? mayBeReplaced(step) : step.is('Identifier') && !isStable(step);
  if (spineOf(path).some(isRenewed)) return false;
  if (declaredSignature(path)) return true;
  // Where a method's object is only partly known, the method is there or else replaced by another.
  const origins = originsOf(path).filter((origin, _, all) => origin !== path || !isMember(path) || all.length === 1);
  return isCallable(resolved(path)) || origins.every(isCallable);
}

function isCallable(origin: Path): boolean {
  if (origin.is('LogicalExpression'))
    return origin.node.operator !== '&&' && functionOf(origin.get('right')) !== undefined;
  if (origin.is('Function') || externalNameOf(origin) !== undefined) return !isNullish(origin);
  // So is what a module gives that cannot be read.
  const module = t.isModuleSpecifier(origin.node)
    ? specifierAt(origin)
    : isMember(origin)
      ? moduleOf(origin)
      : undefined;
  if (module !== undefined) return !projectContextOf(origin).resolve(module);
  if (isCall(origin)) return usually('functionMaker', calledName(origin)) || calledName(origin) === 'bind';
  return allPassedFor(origin)?.every((given) => functionOf(given) !== undefined) ?? false;
}

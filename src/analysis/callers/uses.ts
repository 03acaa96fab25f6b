// Where a function goes: the expressions in its file that evaluate to it.
import * as t from '@babel/types';
import { bindingOf, referencesOf, type Binding } from '../../syntax/bindings.js';
import {
  callOf,
  callTaking,
  child,
  keyName,
  memberOn,
  perPath,
  withCasts,
  withoutCasts,
  type FunctionPath,
  type Path,
} from '../../syntax/shapes.js';
import { isDecorated, isPrivate, isSelfBinding, membersIn, wrappedFunction } from '../values/functions.js';

export interface Uses {
  /** The expressions in this file that evaluate to the function. */
  readonly paths: readonly Path[];
  /** Whether no other code can reach it. */
  readonly complete: boolean;
}

export const usesOf = perPath((fn: FunctionPath): Uses => {
  const own = child(fn, 'id');
  const named = own ? usesOfVariable(own, new Set()) : { paths: [], complete: true };
  if (t.isFunctionDeclaration(fn.node)) return own ? named : { paths: [], complete: false };
  return merge([named, t.isMethod(fn.node) ? usesOfMember(fn) : usesOfValue(fn, new Set())]);
});

const merge = (all: Uses[]): Uses => ({
  paths: all.flatMap(({ paths }) => paths),
  complete: all.every(({ complete }) => complete),
});

function usesOfValue(path: Path, seen: Set<Binding>): Uses {
  const value = withCasts(path);
  const { parentPath: parent, key } = value;
  const bind = memberOn(value);
  const wrapper = (bind && callOf(bind)) ?? callTaking(value);
  const wrapped = wrapper && wrappedFunction(wrapper);
  if (wrapper && wrapped && withoutCasts(wrapped) === withoutCasts(value)) return usesOfValue(wrapper, seen);
  const variable = key === 'init' && parent && child(parent, 'id');
  if (variable && t.isIdentifier(variable.node)) return usesOfVariable(variable, seen);
  if (key === 'value' && parent && t.isProperty(parent.node)) return usesOfMember(parent);
  return { paths: [value], complete: true };
}

function usesOfVariable(id: Path, seen: Set<Binding>): Uses {
  const binding = bindingOf(id);
  if (!binding || seen.has(binding)) return { paths: [], complete: false };
  seen.add(binding);
  // Babel lists an `export` among the references, and a component's template sees all top-level names.
  const isShared =
    t.isExportDeclaration(binding.path.parent) ||
    (t.isProgram(binding.scope.block) && binding.scope.block.extra?.embedded === true);
  const uses = merge(referencesOf(binding).map((reference) => usesOfValue(reference, seen)));
  return { paths: uses.paths, complete: uses.complete && binding.constant && !isShared };
}

function usesOfMember(member: Path): Uses {
  const name = keyName(member.node) ?? '';
  const container = member.parentPath ?? member;
  const reads = membersIn(container)
    .get(name)
    .filter(({ key }) => key !== 'left');
  const paths = reads.flatMap((read) => {
    const bind = memberOn(read);
    const bound = bind && keyName(bind.node) === 'bind' ? callOf(bind) : undefined;
    return bound && isSelfBinding(bound) ? [] : [bound ?? read];
  });
  return { paths, complete: isPrivate(member) && !isDecorated(member) };
}

// Throws that the code shows: a `throw` or an assertion, at any depth of calls that run at once.
import { perPath } from '../../syntax/memo.js';
import * as t from '../../syntax/nodes.js';
import { Path } from '../../syntax/path.js';
import {
  annotationOf,
  argumentsOf,
  calledName,
  calleeOf,
  dottedName,
  isCall,
  isMember,
  isNullish,
  isWithin,
  ownCode,
  receiverOf,
  rootOf,
  searchNear,
  type FunctionPath,
} from '../../syntax/shapes.js';
import { matchChain } from '../chains.js';
import { bodyOf, isCaught } from '../control-flow.js';
import { listenersFor } from '../flow/events.js';
import { parametersOf } from '../function-shapes.js';
import { COLLECTION } from '../libraries/built-ins.js';
import { mayMean } from '../names/cautions.js';
import { nearest, type Finding } from '../reach.js';
import { accessorsAt } from '../values/accessors.js';
import { inGroup, projectIndex } from '../values/by-name.js';
import { ANYONE, definedValue } from '../values/definitions.js';
import { functionsOf, sameNameListsOf } from '../values/functions.js';
import { invokedBy, lookUp, originsOf } from '../values/origins.js';

/** A call, a `throw`, a function, or the definitions that share a name. */
type Node = Path | readonly Path[];

const ACTIVE = new Set(['CallExpression', 'OptionalCallExpression', 'NewExpression', 'ThrowStatement']);

/** The parts of `code` that run other code, or throw. */
export const activePartsOf = perPath((code: Path): readonly Path[] =>
  ownCode(code, ({ type }) => ACTIVE.has(type) || type === 'MemberExpression').filter(
    (path) => !isMember(path) || (path.key !== 'callee' && accessorsAt(path).length > 0),
  ),
);

/** Those that run when `fn` is called, and whose error leaves it at once. */
export const uncaughtPartsOf = perPath((fn: FunctionPath): readonly Path[] =>
  fn.node.async || fn.node.generator
    ? []
    : [...parametersOf(fn), bodyOf(fn)].flatMap(activePartsOf).filter((path) => !isCaught(path)),
);

/** The functions that `part` runs before it is done. */
function runBy(part: Node, basis: 'code' | 'name'): readonly Node[] {
  if (!(part instanceof Path)) return part.map(definedValue).flatMap(functionsOf);
  if (part.is('Function')) return uncaughtPartsOf(part);
  if (isMember(part)) return basis === 'name' || lookUp(part).definitions.length > 0 ? accessorsAt(part) : [];
  if (part.is('ThrowStatement')) return [];
  const callee = isCall(part) ? invokedBy(part) : part.get('callee');
  const constructors = originsOf(callee).flatMap((origin) =>
    origin.is('Class')
      ? origin
          .get('body')
          .list('body')
          .filter(({ node }) => t.isClassMethod(node, { kind: 'constructor' }))
      : [],
  );
  const visitors =
    isCall(part) && COLLECTION.visits.has(calledName(part) ?? '') && !matchChain(receiverOf(part) ?? part)
      ? argumentsOf(part).slice(0, 1)
      : [];
  return [
    ...[callee, ...visitors].flatMap(functionsOf),
    ...constructors,
    ...(basis === 'name' ? sameNameListsOf(callee) : []),
    ...(basis === 'name' && isCall(part) && calledName(part) === 'emit' ? listenersFor(part) : []),
  ];
}

/** Makes the question: which is the nearest part that `test` picks, among all that a part or a function runs at once? */
export const firstRun = (
  basis: 'code' | 'name',
  test: (part: Path) => boolean,
  passesOver?: (fn: FunctionPath) => boolean,
): ((start: Path) => Finding | undefined) =>
  nearest<Node, Finding>(
    (node) => (node instanceof Path && node.is('Function') && passesOver?.(node) ? [] : runBy(node, basis)),
    (node) => (node instanceof Path && !node.is('Function') && test(node) ? { path: node } : undefined),
  );

const isThrow = (part: Path): boolean =>
  part.is('ThrowStatement') ||
  (isCall(part) && mayMean('assertion', dottedName(rootOf(part))) && functionsOf(calleeOf(part)).length === 0);

const FIRST_THROW = { code: firstRun('code', isThrow), name: firstRun('name', isThrow) };

/** The `throw` or assertion that a part or a function runs into. With `name`, a call on an unknown object may be of any method of that name. */
export const seenThrowAt = (start: Path, basis: 'code' | 'name'): Path | undefined => FIRST_THROW[basis](start)?.path;

/** Whether `root` has a `throw` that no `catch` inside it gets. */
export const hasEscapingThrow = (root: Path): boolean =>
  ownCode(root, t.isThrowStatement).some((path) => !isCaughtWithin(path, root));

function isCaughtWithin(path: Path, root: Path): boolean {
  const block = path.find(({ key, parent }) => key === 'block' && t.isTryStatement(parent) && parent.handler != null);
  return block?.parentPath != null && isWithin(block.parentPath, root);
}

function mayBeFalsy(origin: Path): boolean {
  const { type } = annotationOf(origin) ?? origin;
  return (
    isNullish(origin) || ['NumericLiteral', 'BooleanLiteral', 'TSNumberKeyword', 'TSBooleanKeyword'].includes(type)
  );
}

/** A `throw` of what can be seen to be a number, a boolean or nothing, and so may be falsy. */
export const falsyThrowIn = perPath((program: Path): Path | undefined =>
  searchNear(program, 'throw', ({ node }) => t.isThrowStatement(node)).find((statement) =>
    originsOf(statement.get('argument')).some(mayBeFalsy),
  ),
);

const falsyThrows = projectIndex('any', (program) =>
  [falsyThrowIn(program) ?? []].flat().map((path) => [ANYONE, path] as const),
);

/** The same, anywhere in the project. */
export const falsyThrowAround = (place: Path): Path | undefined =>
  inGroup(falsyThrows(place, 'throw'), ANYONE, place)[0];

/** Such a `throw`, or a `reject` of such a value. */
export const falsyFailureIn = perPath(
  (program: Path): Path | undefined =>
    falsyThrowIn(program) ??
    searchNear(program, 'reject', ({ node }) => t.isCallExpression(node)).find(
      (call) =>
        isCall(call) &&
        calledName(call) === 'reject' &&
        argumentsOf(call)
          .slice(0, 1)
          .every((reason) => originsOf(reason).some(mayBeFalsy)),
    ),
);

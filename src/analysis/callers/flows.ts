// Follows a value through the project, to every place where it is used.
import { bindingOf, mentionsIn, programOf } from '../../syntax/bindings.js';
import { perPath } from '../../syntax/memo.js';
import * as t from '../../syntax/nodes.js';
import {
  callOf,
  callTaking,
  child,
  isComputedMember,
  isMember,
  memberOn,
  propertyName,
  searchNear,
  valueAssignedTo,
  withCasts,
  type FunctionPath,
  type Path,
} from '../../syntax/shapes.js';
import { isDecorated, isPrivate } from '../function-shapes.js';
import { exportedName, exportsOf, exportsOfBinding, isModuleExports, specifierOf } from '../modules/exports.js';
import { surroundingsOf } from '../surroundings.js';
import { isStatic, lineageOf, ownerOf, superclassOf } from '../values/definitions.js';
import { movesFrom, type Move, type Subject } from './moves.js';
import { isQuietBase, loadsOf, ownReads, pick, readsByName, readsOf } from './reads.js';
import { after, lostAt, resultsAmong, useLike, valueAt, type Use } from './use.js';

/** Beyond these, the rest of a value's way counts as out of sight. */
const MAX_STEPS = 3000;
const MAX_DOUBTS = { object: 0, function: 1, promise: 2 };

/**
 * To follow a function means to follow the object that has it, and the function that returns that, and so on, often in a circle.
 * Each such question is asked with one less `reach`, so it ends, and its answer can be kept whatever was asked before.
 */
const FULL_REACH = 5;

function perReach<P extends Path>(
  ask: (path: P, reach: number) => readonly Use[],
): (path: P, reach?: number) => readonly Use[] {
  const answersOn = perPath<P, (readonly Use[])[]>(() => []);
  return (path, reach = FULL_REACH) => (reach < 0 ? [lostAt(path)] : (answersOn(path)[reach] ??= ask(path, reach)));
}

const functionFlow = perReach((fn: FunctionPath, reach) => follow('function', startsOf(fn, reach), reach));

const resultsFrom = perReach((fn: FunctionPath, reach) => resultsAmong(functionFlow(fn, reach), fn));

/** The uses of the function `fn`. */
export const flowOfFunction = (fn: FunctionPath): readonly Use[] => functionFlow(fn);

/** The uses of what `fn` returns, as a promise. */
export const flowOfResult = perPath((fn: FunctionPath): readonly Use[] =>
  follow('promise', resultsFrom(fn, FULL_REACH), FULL_REACH),
);

export const flowOfPromise = (promise: Path): readonly Use[] => follow('promise', [valueAt(promise)], FULL_REACH);

export const flowOfCalls = (made: Path): readonly Use[] =>
  follow('promise', resultsAmong(follow('function', [valueAt(made)], FULL_REACH), made), FULL_REACH);

/** The first part of `flowOfResult`, which reads no further file: a caller that returns the promise or stores it in a property loses it. */
export const nearFlowOfResult = perPath((fn: FunctionPath): readonly Use[] =>
  follow('promise', resultsFrom(fn, FULL_REACH), -1),
);

/** The uses of an object literal, a class, a function with properties, or a module. */
const flowOfObject = perReach((owner: Path, reach) =>
  follow('object', owner.is('Program') ? loadsOf(owner) : startsOf(owner, reach), reach),
);

function startsOf(value: Path, reach: number): Use[] {
  if (t.isMethod(value.node)) return [...readersOf(value, reach)];
  const id = child(value, 'id');
  const isExpression = !t.isDeclaration(value.node) || (!id && t.isExportDefaultDeclaration(value.parent));
  return [...(id ? readersOfVariable(id, reach) : []), ...(isExpression ? [valueAt(value)] : [])];
}

function follow(subject: Subject, starts: readonly Use[], reach: number): Use[] {
  const [queue, uses]: [Use[], Use[]] = [[...starts], []];
  const seen = new Map<Path, number[]>();
  let index = -1;
  for (const item of queue) {
    const { path, kind, doubts, isHeld } = item;
    const way = wayOf(item);
    const ways = seen.get(path);
    index++;
    if (ways?.includes(way)) continue;
    if (ways) ways.push(way);
    else seen.set(path, [way]);
    if (index > MAX_STEPS) return [...uses, lostAt(path)];
    if (kind !== 'value' || doubts > MAX_DOUBTS[subject]) {
      uses.push(kind === 'value' ? useLike(item, 'lost') : item);
      continue;
    }
    for (const move of MOVES[subject][isHeld ? 'held' : 'bare'](path)) {
      if (move.to === 'use') uses.push(useLike(item, kind, move.path));
      else for (const next of reachedBy(move, item, subject, reach)) queue.push(next);
    }
  }
  return uses;
}

const KINDS = { value: 0, result: 16, relay: 32, lost: 48 };

/** Uses of one path that came the same way lead to the same places. */
const wayOf = ({ kind, doubts, isHeld, isDerived, relay }: Use): number =>
  KINDS[kind] + (doubts > 0 ? 1 : 0) + (isHeld ? 2 : 0) + (isDerived ? 4 : 0) + (relay ? 8 : 0);

const movesOf = (subject: Subject): Record<'bare' | 'held', (path: Path) => readonly Move[]> => ({
  bare: perPath((path: Path) => linkFrom(path, subject) ?? movesFrom(path, subject, false)),
  held: perPath((path: Path) => linkFrom(path, subject) ?? movesFrom(path, subject, true)),
});
const MOVES = { object: movesOf('object'), function: movesOf('function'), promise: movesOf('promise') };

/** The moves from a part of an import or export, which is no expression. A specifier stands for its module until its name is picked. */
function linkFrom(path: Path, subject: Subject): Move[] | undefined {
  const { node } = path;
  if (t.isExportAllDeclaration(node)) return [{ to: 'importers', path: programOf(path) }];
  if (t.isExportNamespaceSpecifier(node)) return [{ to: 'property', path }];
  if (!t.isModuleSpecifier(node)) return undefined;
  const local: Move = { to: 'variable', path: child(path, 'local') ?? path };
  if (t.isImportNamespaceSpecifier(node)) return [local];
  const program = surroundingsOf(path).resolve(specifierOf(path.parentPath ?? path) ?? '');
  const isWhole = t.isImportDefaultSpecifier(node) && !(program && exportsOf(program).named.size > 0);
  return isWhole ? [local] : subject === 'object' ? [{ to: 'use', path }] : [];
}

function reachedBy(move: Move, item: Use, subject: Subject, reach: number): readonly Use[] {
  const { path } = move;
  const isRelayed = move.to === 'prop' || ('isRelayed' in move && move.isRelayed);
  const from: Use = {
    kind: item.kind,
    path: item.path,
    doubts: item.doubts,
    relay: item.relay ?? (isRelayed ? withCasts(item.path) : undefined),
    isHeld: item.isHeld || ('isHeld' in move && move.isHeld),
    isDerived: item.isDerived || ('isDerived' in move && move.isDerived),
  };
  const next = ((): readonly Use[] => {
    switch (move.to) {
      case 'expression':
        return [valueAt(path)];
      case 'variable':
        return readersOfVariable(path, reach);
      case 'property':
        return readersOf(path, reach);
      case 'prop':
        return [...readsOf(path, move.name).map((read) => valueAt(read.path)), lostAt(path)];
      case 'callers':
        return resultsFrom(move.path, subject === 'promise' ? reach : reach - 1);
      case 'importers':
        return loadsOf(path);
      default:
        return [lostAt(path)];
    }
  })();
  const isDirect = from.doubts === 0 && !from.relay && !from.isHeld && !from.isDerived;
  const reached = isDirect ? next : next.map((use) => after(from, use));
  return isRelayed ? [useLike(item, 'relay'), ...reached] : reached;
}

function readersOfVariable(id: Path, reach: number): Use[] {
  const binding = bindingOf(id);
  if (!binding) return [lostAt(id)];
  const { name } = binding.identifier;
  const program = binding.scope.path;
  const uses = binding.references
    // Babel lists an `export` among the references.
    .filter(
      ({ node, parent }) =>
        !t.isExportDeclaration(node) &&
        !t.isExportSpecifier(parent) &&
        !t.isJSXClosingElement(parent) &&
        !t.isTSType(parent),
    )
    .map((reference) => valueAt(reference));
  if (!program.is('Program')) return uses;
  const exported = exportsOfBinding(binding).flatMap(([, definition]) => readersOf(definition, reach));
  const isInMarkup =
    program.node.extra?.embedded === true && (exported.length > 0 || surroundingsOf(id).markupHas(name));
  return [...uses, ...exported, ...(isInMarkup ? [lostAt(id)] : []), ...readersOfGlobal(program, name)];
}

/** The top-level names of a plain script are globals, which other scripts and pages can use. */
function readersOfGlobal(program: Path, name: string): Use[] {
  if (!t.isProgram(program.node, { sourceType: 'script' }) || /\b(require|exports)\b/.test(program.home.text))
    return [];
  const { programs, hiddenBy } = surroundingsOf(program).mentioning(name, 'any');
  const uses = programs.flatMap((other) =>
    mentionsIn(other)
      .get(name)
      .flatMap((mention) => (bindingOf(mention) ? [] : valueAt(mention))),
  );
  return hiddenBy === undefined ? uses : [...uses, lostAt(program)];
}

/** The name and owner of a property: a member of a class or literal, a member expression, or an export. */
function propertyAt(definition: Path): [string | undefined, Path | undefined] {
  const { node, parentPath } = definition;
  if (isMember(definition)) return [propertyName(node), ownerOf(definition.get('object'))];
  if (t.isMethod(node) || t.isProperty(node))
    return [propertyName(node), (isStatic(definition) ? parentPath?.parentPath : parentPath) ?? undefined];
  return [exportedName(definition), programOf(definition)];
}

/** The same at every reach. */
const namedReads = perPath((definition: Path): readonly Use[] => {
  const [name, owner] = propertyAt(definition);
  return name === undefined ? [] : readsByName(definition, name, owner);
});

/** The expressions that read the property which `definition` defines. */
const readersOf = perReach((definition: Path, reach): readonly Use[] => {
  const [name, owner] = propertyAt(definition);
  if (name === undefined) return [lostAt(definition)];
  const surroundings = surroundingsOf(definition);
  const isInMarkup = programOf(definition).node.extra?.embedded === true && surroundings.markupHas(name);
  const hidden = isInMarkup || isDecorated(definition) ? [lostAt(definition)] : [];
  if (!owner) return [...namedReads(definition), lostAt(definition)];
  if (isPrivate(definition)) return [...ownReads(owner, name), ...hidden, ...computedReadsIn(owner)];
  if (owner.is('ClassBody') || owner.is('BlockStatement'))
    return [...namedReads(definition), ...hidden, ...escapesOfInstances(owner, name, reach)];
  const picked: Use[] = [];
  let isAstray = surroundings.computedLoad !== undefined;
  for (const use of flowOfObject(owner, reach - 1)) {
    const reads = pick(use, name);
    if (reads === 'merged') isAstray = true;
    else for (const read of reads) picked.push(...throughSpecifier(read, reach - 1));
  }
  isAstray ||= picked.some(({ kind }) => kind === 'lost');
  return [
    ...picked,
    ...hidden,
    ...computedReadsIn(owner),
    ...(isAstray ? namedReads(definition) : ownReads(owner, name)),
  ];
});

/** Goes on from an import or export specifier whose name was picked. */
function throughSpecifier(use: Use, reach: number): Use[] {
  const { path, kind } = use;
  if (kind !== 'value' || !t.isModuleSpecifier(path.node)) return [use];
  const next = t.isExportSpecifier(path.node)
    ? readersOf(path, reach)
    : readersOfVariable(child(path, 'local') ?? path, reach);
  return next.map((other) => after(use, other));
}

/** `this[name]` in the code of `owner`. */
const computedReadsIn = perPath((owner: Path): Use[] =>
  searchNear(
    programOf(owner),
    'this[',
    ({ node }) => t.isMemberExpression(node, { computed: true }) && t.isThisExpression(node.object),
  )
    .filter(
      (member) =>
        isComputedMember(member) && !valueAssignedTo(member) && ownerOf(child(member, 'object') ?? member) === owner,
    )
    .map(lostAt),
);

/** How code out of sight may come to call the method `name` on the instances of a class, whose body is `owner`. */
function escapesOfInstances(owner: Path, name: string, reach: number): Use[] {
  const declaration = owner.parentPath ?? owner;
  const lineage = lineageOf(owner);
  const base = superclassOf(lineage.at(-1) ?? owner);
  const hasStrangeBase = (base && !isQuietBase(base)) || child(declaration, 'implements') || isDecorated(declaration);
  if (surroundingsOf(owner).isOpen || hasStrangeBase) return [lostAt(declaration)];
  const made = flowOfObject(declaration, Math.min(reach - 1, 2)).flatMap(({ kind, path }) =>
    kind === 'value' && path.key === 'callee' && path.parentPath?.is('NewExpression') ? path.parentPath : [],
  );
  const escapes = made.flatMap(usesOfInstance).map((use) => pick(use, name));
  return [
    ...lineage.flatMap(computedReadsIn),
    ...made.flatMap((instance) => computedCallsOn(instance, Math.min(reach - 1, 1))),
    ...escapes.flatMap((uses) => (uses === 'merged' ? [] : uses.filter(({ kind }) => kind === 'lost'))),
  ];
}

/** `service[name]()`, wherever an instance that its module exports is loaded. */
function computedCallsOn(instance: Path, reach: number): Use[] {
  const isExported =
    t.isExportDefaultDeclaration(instance.parent) ||
    (instance.key === 'right' && isModuleExports(instance.parentPath?.child('left') ?? instance));
  return (isExported ? flowOfObject(instance, reach) : []).flatMap(({ path }) => {
    const member = memberOn(path);
    return member && isComputedMember(member) && callOf(member) ? lostAt(member) : [];
  });
}

/** Where a new object goes at once, or by way of one variable. Further on, its methods are found by their names. */
function usesOfInstance(made: Path): Use[] {
  const id = made.key === 'init' && made.parentPath ? child(made.parentPath, 'id') : undefined;
  const binding = id && bindingOf(id);
  return (binding ? binding.references : [made])
    .filter(
      (path) => memberOn(path) ?? (callTaking(path) && movesFrom(path, 'object', false).some(({ to }) => to === 'use')),
    )
    .map((path) => valueAt(path));
}

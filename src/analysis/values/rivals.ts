// What may take the place of a property that was looked up: an assignment, an override, a spread or a test's stub.
import { globalName, moduleOf, programOf } from '../../syntax/bindings.js';
import { perPath } from '../../syntax/memo.js';
import { NameIndex } from '../../syntax/name-index.js';
import * as t from '../../syntax/nodes.js';
import {
  argumentsOf,
  calledName,
  calleeName,
  callTaking,
  child,
  children,
  dottedName,
  isCall,
  isMember,
  keyName,
  searchNear,
  spanOf,
  type CallPath,
  type Path,
} from '../../syntax/shapes.js';
import { isDecorated, isPrivate, isSelfBinding } from '../function-shapes.js';
import { MOCK_CALLS, STUB_METHODS } from '../libraries/tables.js';
import { writesIn } from '../modules/exports.js';
import { programsWith, surroundingsOf } from '../surroundings.js';
import { definedValue, definitionsIn, lineageOf, ownerOf, superclassOf, type Lookup } from './definitions.js';

/** Whether `lookup` finds the same definition whenever the code runs. */
export function isUnrivalled({ owner, name, definition, isExact, isMixed }: Lookup): boolean {
  if (isMixed) return false;
  const known = verdictsOn(definition);
  const verdict =
    known.get(isExact) ??
    (!isDecorated(definition) &&
      !isMocked(programOf(definition)) &&
      (isEsExport(owner, definition) ||
        (definitionsIn(owner, name).length === 1 &&
          !wrapsByName(owner) &&
          !isPatchedByName(owner) &&
          !isMergedOver(owner, name, definition) &&
          !isWrittenElsewhere(owner, name, definition, true) &&
          (isExact || isPrivate(definition) || !(isOverridden(owner, name) || isMixedOver(owner, name))))));
  known.set(isExact, verdict);
  return verdict;
}

export const isAssignedAgain = ({ owner, name, definition }: Lookup): boolean =>
  !isEsExport(owner, definition) &&
  (definitionsIn(owner, name).length > 1 || isWrittenElsewhere(owner, name, definition, false));

const verdictsOn = perPath<Path, Map<boolean, boolean>>(() => new Map());

const isEsExport = (owner: Path, definition: Path): boolean => owner.is('Program') && !isMember(definition);

/** Whether two pieces of code are one. The file being rewritten has a tree of its own, beside the one that other files lead to. */
export function isSameCode(a: Path, b: Path): boolean {
  return (
    a === b || (a.home !== b.home && surroundingsOf(a).file === surroundingsOf(b).file && labelOf(a) === labelOf(b))
  );
}

/** The kinds and names of `path` and what is around it, which a rewrite leaves as they are. */
const labelOf = (path: Path): string =>
  path
    .getAncestry()
    .flatMap((step) => {
      const id = child(step, 'id') ?? child(step, 'left');
      return keyName(step.node) ?? (id && dottedName(id)) ?? (step === path ? step.type : []);
    })
    .join();

/** Whether a test replaces the whole module with mocks. */
const isMocked = perPath((program: Path): boolean =>
  surroundingsOf(program)
    .importers(/\b(jest|vi)\./)
    .all.some(({ program: importer, specifier }) =>
      stringsIn(importer)
        .get(specifier)
        .some((string) => MOCK_CALLS.has(calleeName(callTaking(string)))),
    ),
);

export const stringsIn = perPath(
  (program: Path): NameIndex =>
    new NameIndex(program, 'string', ({ node }) => (node.type === 'StringLiteral' ? node.value : undefined)),
);

/** `{ save() {}, ...options }`, or `Object.assign(this, options)`. */
function isMergedOver(owner: Path, name: string, definition: Path): boolean {
  const spreads = owner.is('ObjectExpression')
    ? children(owner)
        .filter((part) => part.is('SpreadElement') && spanOf(part).start > spanOf(definition).start)
        .flatMap(children)
    : [];
  const assigned = assignCallsIn(programOf(owner)).flatMap((call) => {
    const [target, ...sources] = argumentsOf(call);
    return target && ownerOf(target) === owner ? sources : [];
  });
  return [...spreads, ...assigned].some((source) => {
    const other = ownerOf(source);
    return !other || lineageOf(other).some((part) => definitionsIn(part, name).length > 0);
  });
}

/** `this[name] = debounce(this[name])`, which may replace any method. */
const wrapsByName = perPath((owner: Path): boolean =>
  searchNear(
    owner,
    'this[',
    ({ node }) =>
      t.isAssignmentExpression(node) &&
      t.isMemberExpression(node.left, { computed: true }) &&
      t.isThisExpression(node.left.object),
  ).some((write) => {
    const [target, value] = [write.get('left'), write.get('right')];
    const textOf = (path: Path): string => path.home.text.slice(spanOf(path).start, spanOf(path).end);
    return isCall(value) && calledName(value) !== 'bind' && textOf(value).includes(textOf(target));
  }),
);

/** `mailer[name] = () => …`, in the file of that object. */
const isPatchedByName = perPath(
  (owner: Path): boolean =>
    owner.is('ObjectExpression') &&
    searchNear(
      programOf(owner),
      '] =',
      ({ node }) =>
        t.isAssignmentExpression(node) &&
        t.isMemberExpression(node.left, { computed: true }) &&
        t.isFunction(node.right),
    ).some((write) => ownerOf(write.get('left').get('object')) === owner),
);

/** Whether an object that inherits from `owner` gets another `name`: `{ ...owner, name() {} }`, or by `Object.assign`. */
function isMixedOver(owner: Path, name: string): boolean {
  const partsOf = (value: Path | undefined): Path[] => {
    const made = value && isCall(value) && calleeName(value) === 'Object.create' ? argumentsOf(value)[0] : value;
    const own = made && ownerOf(made);
    return own ? lineageOf(own) : [];
  };
  const replaces = (parts: readonly Path[]): boolean =>
    parts.some((part) => isSameCode(part, owner)) &&
    parts.some(
      (part) => !isSameCode(part, owner) && part.is('ObjectExpression') && definitionsIn(part, name).length > 0,
    );
  const having = (word: string): readonly Path[] => programsWith(owner, name, 'defines', word).programs;
  return (
    having('Object.assign(')
      .flatMap(assignCallsIn)
      .some((call) => replaces(argumentsOf(call).flatMap(partsOf))) ||
    (owner.is('ObjectExpression') &&
      having('...')
        .flatMap(spreadingObjectsIn)
        .some((object) => replaces(lineageOf(object))))
  );
}

const spreadingObjectsIn = perPath((program: Path): Path[] =>
  searchNear(
    program,
    '...',
    ({ node }) => t.isObjectExpression(node) && node.properties.some((part) => t.isSpreadElement(part)),
  ),
);

const assignCallsIn = perPath((program: Path): CallPath[] =>
  searchNear(
    program,
    'Object.assign',
    ({ node }) => t.isCallExpression(node) && t.matchesPattern(node.callee, 'Object.assign'),
  ).filter(isCall),
);

function isWrittenElsewhere(owner: Path, name: string, definition: Path, countsStubs: boolean): boolean {
  const mayBeOwner = (object: Path | undefined): boolean => {
    const other = object && ownerOf(object);
    return other ? lineageOf(other).some((part) => isSameCode(part, owner)) : object !== undefined;
  };
  const isReplacement = (target: Path): boolean =>
    !isSameCode(target, definition) && !isSelfBinding(definedValue(target)) && mayBeOwner(child(target, 'object'));
  const isStub = (string: Path): boolean => {
    const call = string.key === 1 ? callTaking(string) : undefined;
    return !!call && STUB_METHODS.has(calledName(call) ?? '') && mayBeOwner(argumentsOf(call)[0]);
  };
  const { programs, hiddenBy } = programsWith(owner, name, 'writes');
  return (
    hiddenBy !== undefined ||
    programs.some(
      (program) =>
        writesIn(program).get(name).some(isReplacement) || (countsStubs && stringsIn(program).get(name).some(isStub)),
    )
  );
}

/** Whether a subclass defines `name` again. A class whose base is not in sight, such as a mixin, may be one. */
function isOverridden(owner: Path, name: string): boolean {
  if (owner.is('BlockStatement'))
    return programsWith(owner, name, 'writes', 'prototype').programs.some((program) =>
      writesIn(program)
        .get(name)
        .some(
          (target) =>
            /\.prototype\./.test(dottedName(target) ?? '') &&
            !isSameCode(ownerOf(child(target, 'object') ?? target) ?? target, owner),
        ),
    );
  if (!owner.is('ClassBody') && !owner.is('Class')) return false;
  return programsWith(owner, name, 'defines', 'extends').hiddenBy !== undefined || overridesIn(owner, name).length > 0;
}

/** The definitions of `name` in the subclasses of `owner`, a class or its body. */
export const overridesIn = (owner: Path, name: string): Path[] =>
  programsWith(owner, name, 'defines', 'extends')
    .programs.flatMap(subclassesIn)
    .flatMap((subclass) => {
      const side = owner.is('Class') ? subclass : (child(subclass, 'body') ?? subclass);
      const definitions = isSameCode(side, owner) ? [] : definitionsIn(side, name);
      if (definitions.length === 0) return [];
      const lineage = lineageOf(side);
      const base = superclassOf(lineage.at(-1) ?? side);
      const isUnknown = base !== undefined && moduleOf(base) === undefined && globalName(base) === undefined;
      return isUnknown || lineage.some((part) => isSameCode(part, owner)) ? definitions : [];
    });

const subclassesIn = perPath((program: Path): Path[] =>
  searchNear(program, 'extends', ({ node }) => t.isClass(node) && node.superClass != null),
);

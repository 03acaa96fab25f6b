// A promise stays the library's while any user of it needs that.
import { isProbe, isTelling, type Treatment } from '../../analysis/callers/results.js';
import { awaitsIn, bodyOf, hostOf } from '../../analysis/flow.js';
import { specifierLoadedBy, specifierOf } from '../../analysis/modules/exports.js';
import { surroundingsOf } from '../../analysis/surroundings.js';
import { endsHandled, matchChain } from '../../analysis/values/chains.js';
import { definitionOf } from '../../analysis/values/definitions.js';
import { likelyFunctionOf } from '../../analysis/values/functions.js';
import { dependenciesAt, libraryAt, originsOf } from '../../analysis/values/origins.js';
import { isPlain } from '../../analysis/values/plain.js';
import { stop } from '../../engine/skip.js';
import { bindingOf, resolved, usesGlobal } from '../../syntax/bindings.js';
import * as t from '../../syntax/nodes.js';
import {
  argumentsOf,
  calledName,
  calleeOf,
  callOf,
  isCall,
  isMember,
  memberOn,
  receiverOf,
  spanOf,
  spineOf,
  type CallPath,
  type Path,
} from '../../syntax/shapes.js';
import type { Call, Table } from './site.js';
import { TABLES } from './tables.js';

/** The table of the library that `path` is: a `require` of it, or a name for it, also by way of a wrapper module. */
export function tableAt(path: Path): Table | undefined {
  const value = definitionOf(path);
  const declaration = value.is('Identifier') ? bindingOf(value)?.path : undefined;
  const isWhole = declaration?.is('ImportDefaultSpecifier') || declaration?.is('ImportNamespaceSpecifier');
  const module =
    isWhole || value.is('ExportSpecifier')
      ? specifierOf((declaration ?? value).parentPath ?? value)
      : specifierLoadedBy(value, 'require');
  return TABLES.find((table) => table.module === module);
}

/** These methods mark a library's promise wherever they stand. */
const TELLING = new Set([
  'spread',
  'fail',
  'fin',
  'thenResolve',
  'thenReject',
  'thenReturn',
  'thenThrow',
  'tapCatch',
  'caught',
  'lastly',
]);

/** The table of the library whose method `link` calls on a promise. */
export function tableOfLink(link: CallPath): Table | undefined {
  const [name, receiver] = [calledName(link) ?? '', receiverOf(link)];
  const knows = ({ links, differences }: Table): boolean =>
    Object.hasOwn(links, name) || Object.hasOwn(differences, name);
  if (!receiver || !TABLES.some(knows) || (name === 'catch' && link.node.arguments.length < 2)) return undefined;
  const origins = originsOf(receiver).flatMap((origin) => spineOf(origin).filter(isCall));
  const made = origins.flatMap((origin) => tableAt(receiverOf(origin) ?? calleeOf(origin)) ?? [])[0];
  // `map` and `get` are also called on the data, and on what `promisifyAll` gives.
  const isChain = matchChain(resolved(receiver)) !== undefined;
  const isMade = (origin: CallPath): boolean =>
    tableAt(receiverOf(origin) ?? calleeOf(origin)) !== undefined &&
    !/^(promisify|defer|method)/.test(calledName(origin) ?? '');
  if (made) return knows(made) && (isChain || TELLING.has(name) || origins.some(isMade)) ? made : undefined;
  const isLookalike =
    originsOf(receiver).some((origin) => libraryAt(origin)?.thenables === 'lookalike') ||
    usesGlobal(link, '$') ||
    usesGlobal(link, 'jQuery');
  const [handler] = argumentsOf(link);
  const isTelling =
    (TELLING.has(name) || (isChain && /^(tap|return|catch)$/.test(name))) &&
    (isCall(resolved(receiver)) || isChain) &&
    !(name === 'fail' && handler && !likelyFunctionOf(handler) && !isChain);
  const used = TABLES.filter((table) => dependenciesAt(link).some(({ modules }) => modules.includes(table.module)));
  return isTelling && !isLookalike && !dependenciesAt(link).some(({ modules }) => modules.includes('jquery'))
    ? used.find(knows)
    : undefined;
}

/** Checks that no user of the library's `promise` would miss it. Users in other files are relied on to be converted in the same run. */
export function checkUsers(
  promise: Path,
  treatments: readonly Treatment[],
  { rewrite, context }: Pick<Call, 'rewrite' | 'context'>,
): void {
  const canReject = !(
    isCall(promise) &&
    /^(resolve|delay|Q|when)$/.test(calledName(promise) ?? '') &&
    argumentsOf(promise).every(isPlain)
  );
  const late = canReject ? lateUse(promise, treatments) : undefined;
  if (late)
    stop(
      'library-promise',
      late,
      'waits for this promise only after another. The library survives a rejection meanwhile, and Node does not',
    );
  const parked = canReject ? parkedUse(treatments) : undefined;
  if (parked)
    stop(
      'library-promise',
      parked,
      'is the first to wait for this promise, and may come after a rejection. The library survives that, and Node does not',
    );
  for (const treatment of treatments) {
    const { kind, member: name, use } = treatment;
    const link = callOf(memberOn(use.path) ?? use.path);
    if (
      name !== undefined &&
      (use.doubts === 0 || (link && (isProbe(treatment) || /^(done|timeout|delay|each)$/.test(name))))
    ) {
      const isConvertible =
        link &&
        use.path.home !== promise.home &&
        !context.settings.isAlone &&
        Object.hasOwn(tableOfLink(link)?.links ?? {}, calledName(link) ?? '');
      if (!isConvertible) stop('library-promise', use.path, `uses .${name} on this promise`);
      rewrite.reliesOn(link);
    }
    if (kind === 'dropped' && (use.isDerived || canReject) && !endsHandled(use.path) && isTelling(use))
      stop(
        'library-promise',
        use.path,
        'drops this promise with no handler. The library survives a rejection there, and Node does not',
      );
    if (kind === 'unknown' && surroundingsOf(promise).isOpen)
      rewrite.risk('library-promise', 'callers out of sight would get a native promise');
  }
}

/** The first use of `promise`, if its function waits for something else before that. */
function lateUse(promise: Path, treatments: readonly Treatment[]): Path | undefined {
  const host = hostOf(promise);
  const ends = treatments
    .filter(({ kind, use }) => kind !== 'chained' || endsHandled(callOf(memberOn(use.path) ?? use.path) ?? use.path))
    .map(({ use }) => use.path);
  if (!host?.node.async || ends.some((use) => hostOf(use) !== host)) return undefined;
  const [first] = ends.toSorted((a, b) => spanOf(a).start - spanOf(b).start);
  const isBetween = (wait: Path): boolean =>
    !!first && spanOf(promise).end <= spanOf(wait).start && spanOf(wait).end <= spanOf(first).start;
  return awaitsIn(bodyOf(host)).some(isBetween) ? first : undefined;
}

/** A use of a promise that a constructor or a module makes and keeps, if only other functions ever wait for it. */
function parkedUse(treatments: readonly Treatment[]): Path | undefined {
  const readers = treatments.flatMap(({ use: { path, doubts } }) =>
    doubts === 0 && (path.is('Identifier') || isMember(path)) ? { path, value: definitionOf(path) } : [],
  );
  const isKept = (value: Path): boolean =>
    (isCall(value) || value.is('NewExpression')) &&
    !endsHandled(value) &&
    (!hostOf(value) || t.isClassMethod(hostOf(value)?.node, { kind: 'constructor' }));
  const isTakenUp = (kept: Path): boolean =>
    readers.some(({ path, value }) => value === kept && hostOf(path) === hostOf(kept));
  return readers.find(({ value }) => isKept(value) && !isTakenUp(value))?.path;
}

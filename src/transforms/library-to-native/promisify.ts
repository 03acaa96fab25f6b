// Functions that take a Node callback, by way of Node's own `promisify`.
import { parametersOf } from '../../analysis/function-shapes.js';
import { isDeferred } from '../../analysis/steps.js';
import { projectContextOf } from '../../analysis/project-context.js';
import { externalNameOf } from '../../analysis/values/externals.js';
import { functionsOf } from '../../analysis/values/functions.js';
import { mayBeBefore } from '../../analysis/versions.js';
import { existingImport, importEdit, unusedName } from '../../engine/edits/imports.js';
import type { Context } from '../../engine/transform.js';
import type { Edit } from '../../printing/code.js';
import { arrow, atom, call, member, original, promiseCall } from '../../printing/expressions.js';
import type { Expression } from '../../printing/template.js';
import { bindingOf, resolved, usesGlobal } from '../../syntax/bindings.js';
import * as t from '../../syntax/nodes.js';
import { callOf, dottedName, keyName, type Path } from '../../syntax/shapes.js';
import type { Source } from '../../syntax/source.js';
import { argumentsBetween, differs, later, thenOn, type Call, type Producer } from './site.js';

const NEED = 'promisify';

const moduleName = ({ program }: Source): string =>
  mayBeBefore(projectContextOf(program).nodeRange, '16') ? 'util' : 'node:util';

/** Node gives these a result of another shape. */
const CUSTOM =
  /(^|\.)(exec|execFile|exists|read|readv|write|writev|lookup|lookupService|generateKeyPair|setTimeout|setImmediate|question)$/;

/** What `fn` is called where it comes from. */
const originalName = (fn: Path): string => externalNameOf(fn) ?? keyName(resolved(fn).node) ?? dottedName(fn) ?? '';

/** `collectsResults` is for Q, which gives a list where a callback gets several results. */
function promisified(fn: Expression, target: Path | string, site: Call, collectsResults: boolean): Expression {
  const {
    path,
    rewrite,
    context: { source },
  } = site;
  const name = typeof target === 'string' ? target : originalName(target);
  const own = typeof target === 'string' ? undefined : functionsOf(target)[0];
  if (!own && CUSTOM.test(name)) differs("Node's promisify gives this function's results another shape");
  const callback =
    own &&
    parametersOf(own)
      .flatMap((parameter) => bindingOf(parameter) ?? [])
      .at(-1);
  const givesOne = callback
    ? callback.references.every((use) => (callOf(use)?.node.arguments.length ?? 3) <= 2)
    : /^(fs|fse|glob|rimraf|mkdirp|zlib)\b/.test(name);
  if (collectsResults && !givesOne) differs('it gives a list if the callback gets several results');
  if (source.dialect.isEmbedded || usesGlobal(path, 'window') || usesGlobal(path, 'document'))
    differs("this file may run in a browser, which lacks Node's promisify");
  const existing = existingImport(path, NEED, 'util') ?? existingImport(path, NEED, 'node:util');
  if (!existing) rewrite.needs.add(NEED);
  return call(atom(existing ?? unusedName(source, NEED)), fn);
}

export const promisify =
  (collectsResults: boolean): Producer =>
  (site) => {
    const [fn = site.path] = argumentsBetween(site, 1, 1, 'it has options, or arguments to bind');
    return promisified(original(fn), fn, site, collectsResults);
  };

export const fromCallback: Producer = (site) => call(promisify(false)(site) ?? atom(''));

/** Q makes the call later. */
const deferred = (site: Call, build: (pass: (path: Path) => Expression) => Expression): Expression =>
  isDeferred(site.path) ? build(original) : thenOn(promiseCall('resolve'), arrow(undefined, build(later)));

export const nfcall: Producer = (site) => {
  const [fn = site.path, ...values] = argumentsBetween(site, 1, Infinity);
  return deferred(site, (pass) =>
    call(promisified(original(fn), fn, site, true), ...values.map((value) => pass(value))),
  );
};

export const ninvoke: Producer = (site) => {
  const [object = site.path, key, ...values] = argumentsBetween(site, 2, Infinity);
  const name =
    key?.is('StringLiteral') && t.isValidIdentifier(key.node.value, false) && dottedName(object)
      ? key.node.value
      : differs('its object or method is computed');
  const method = promisified(member(original(object), name), `${dottedName(object)}.${name}`, site, true);
  return deferred(site, (pass) => call(member(method, 'call'), pass(object), ...values.map((value) => pass(value))));
};

export const providePromisify = (needs: ReadonlySet<string>, context: Context): Edit[] =>
  needs.has(NEED)
    ? [importEdit(context, [{ name: NEED, local: unusedName(context.source, NEED) }], moduleName(context.source))]
    : [];

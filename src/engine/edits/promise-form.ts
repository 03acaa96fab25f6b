import { hostOf } from '../../analysis/control-flow.js';
import { mayBeSwapped } from '../../analysis/effects/invariance.js';
import { usesThis } from '../../analysis/function-shapes.js';
import { givesOutputs, promiseFormOf } from '../../analysis/libraries/node-callbacks.js';
import { isMocked } from '../../analysis/modules/mocks.js';
import { lowerFirst, upperFirst } from '../../analysis/name-ideas.js';
import { mayMean } from '../../analysis/names/cautions.js';
import { isSetBefore } from '../../analysis/order.js';
import { projectContextOf } from '../../analysis/project-context.js';
import { closure } from '../../analysis/reach.js';
import { externalNameOf } from '../../analysis/values/externals.js';
import { functionOf, callbackifiedBy } from '../../analysis/values/functions.js';
import { originsOf } from '../../analysis/values/origins.js';
import { mayBeStubbed } from '../../analysis/values/stubs.js';
import { mayBeBefore } from '../../analysis/versions.js';
import type { Edit } from '../../printing/code.js';
import { atom, call, member, original } from '../../printing/expressions.js';
import { type Expression, terminated } from '../../printing/template.js';
import { importedModules, moduleOf, usesGlobal } from '../../syntax/bindings.js';
import * as t from '../../syntax/nodes.js';
import { Path } from '../../syntax/path.js';
import { bindingOf, scopeOf } from '../../syntax/scopes.js';
import {
  calledName,
  child,
  dottedName,
  isCall,
  isMember,
  isWithin,
  keyName,
  rootOf,
  spanOf,
} from '../../syntax/shapes.js';
import { Source } from '../../syntax/source.js';
import { skip } from '../skip.js';
import type { Context } from '../transform.js';
import { existingImport, importEdit, leadingImports, lineEdit, unusedName } from './imports.js';
import { Rewrite } from './rewrite.js';

// The promise form of a function that takes a callback: Node's own, or one `promisify` for the whole file.

const UTIL = 'util ';
/** The start of a need for a line of code below the imports. */
export const LINE = 'line ';
const CONSTANT = 'promisified ';

const moduleName = ({ program }: Source): string =>
  mayBeBefore(projectContextOf(program).nodeRange, '16') ? 'util' : 'node:util';

/** `promisify` or `callbackify`, as the code at `site` can name it. */
export function fromUtil(name: 'promisify' | 'callbackify', site: Path, rewrite: Rewrite): Expression {
  if (rewrite.source.dialect.isEmbedded || usesGlobal(site, 'window') || usesGlobal(site, 'document'))
    skip('changes-scope', `this file may run in a browser, which lacks Node's ${name}`);
  const existing = utilName(name, site);
  if (!existing && !hostOf(site) && leadingImports(rewrite.source).some((statement) => isWithin(site, statement)))
    skip('changes-scope', `it runs among the imports, before ${name} would be loaded`);
  if (!existing) rewrite.needs.add(UTIL + name);
  return atom(existing ?? unusedName(rewrite.source, name));
}

function utilName(name: string, site: Path): string | undefined {
  const imported = (part: string): string | undefined =>
    existingImport(site, part, 'util') ?? existingImport(site, part, 'node:util');
  const whole = imported('*') ?? imported('default');
  return imported(name) ?? (whole && `${whole}.${name}`);
}

/** The function that does what `callee` does with `args` and a callback, and gives a promise. `isMethod` keeps its `this`. */
export function promiseForm(callee: Path, args: readonly Path[], isMethod: boolean, rewrite: Rewrite): Expression {
  const { source } = rewrite;
  const [name, text] = [externalNameOf(callee), dottedName(callee)];
  const isReplaced = isMember(callee) && (mayBeStubbed(callee) || mayBeSwapped(callee));
  if (
    isMember(callee) &&
    promiseFormOf(name) === 'promises' &&
    !isReplaced &&
    !isMocked('fs', callee) &&
    !mayBeDescriptor(args[0]) &&
    externalNameOf(callee.get('object')) === 'fs:'
  )
    return member(member(original(callee.get('object')), 'promises'), keyName(callee.node) ?? '');
  const promisify = (): Expression => fromUtil('promisify', callee, rewrite);
  const needsThis =
    isMethod && isMember(callee) && promiseFormOf(name) === undefined && !givesOutputs(name) && mayUseThis(callee);
  const root = bindingOf(rootOf(callee));
  // A constant beside its declaration must find the function there, and miss no stub that comes later.
  const isAtHand =
    root?.constant &&
    root.scope.path === source.program &&
    (root.kind === 'hoisted' || root.kind === 'module' || isAlwaysSet(root.path)) &&
    (text === root.identifier.name || (isMember(callee) && moduleOf(callee.get('object')) !== undefined)) &&
    !isInImportCircle(callee);
  if (
    text === undefined ||
    !isAtHand ||
    isReplaced ||
    text.split('.').length > 2 ||
    (source.isTypeScript && needsThis)
  ) {
    const made = call(promisify(), original(callee));
    return needsThis && isMember(callee) ? call(member(made, 'bind'), original(callee.get('object'))) : made;
  }
  const value = needsThis ? `(${text}).bind(${root.identifier.name})` : `(${text})`;
  const existing = [...scopeOf(source.program).bindings.values()].find((binding) => {
    const init = binding.constant ? child(binding.path, 'init') : undefined;
    return (
      init &&
      source.textOf(init).endsWith(`promisify${value}`) &&
      scopeOf(callee).getBinding(binding.identifier.name) === binding &&
      (hostOf(callee) ?? isSetBefore(binding.name, callee))
    );
  });
  if (existing) return atom(existing.identifier.name);
  fromUtil('promisify', source.program, rewrite);
  rewrite.needs.add(CONSTANT + value);
  return atom(constantName(value, source));
}

/** Not so in `if (isWindows) var find = require('./find')`. */
const isAlwaysSet = (declarator: Path): boolean =>
  !!declarator.child('init') &&
  declarator.findParent(({ node }) => !t.isDeclaration(node)) === declarator.script.program;

const mayUseThis = (callee: Path): boolean =>
  originsOf(callee).some((origin) => {
    const fn = functionOf(callbackifiedBy(origin) ?? origin);
    return !fn || usesThis(fn);
  });

/** `rimrafAsync` for `(rimraf)`, and `cacheGet` for `(cache.get)`. */
function constantName(value: string, source: Source): string {
  const [object = '', method] = value.slice(1, value.indexOf(')')).split('.');
  return unusedName(source, method ? lowerFirst(object) + upperFirst(method) : `${object}Async`);
}

const mayBeDescriptor = (file: Path | undefined): boolean =>
  !!file &&
  (mayMean('descriptor', dottedName(file)?.split('.').at(-1)) ||
    originsOf(file).some(
      (origin) => origin.is('NumericLiteral') || (isCall(origin) && calledName(origin) === 'openSync'),
    ));

export function providePromiseForms(needs: ReadonlySet<string>, context: Context): Edit[] {
  const { source } = context;
  const wanted = (prefix: string): string[] =>
    [...needs].filter((need) => need.startsWith(prefix)).map((need) => need.slice(prefix.length));
  const imports = wanted(UTIL)
    .sort()
    .map((name) => ({ name, local: unusedName(source, name) }));
  const promisify = utilName('promisify', source.program) ?? unusedName(source, 'promisify');
  const lastImport = leadingImports(source).at(-1);
  const constant = (value: string): Edit => {
    const root = scopeOf(source.program).getBinding(/[^(.)]+/.exec(value)?.[0] ?? '');
    const declaration = root?.kind === 'hoisted' ? undefined : root?.path.getStatementParent();
    const after = declaration && spanOf(declaration).end > (lastImport?.node.end ?? 0) ? declaration : lastImport;
    return lineEdit(source, after, terminated(`const ${constantName(value, source)} = ${promisify}${value}`));
  };
  return [
    ...(imports.length > 0 ? [importEdit(context, imports, moduleName(source))] : []),
    ...wanted(LINE).map((line) => lineEdit(source, lastImport, terminated(line))),
    ...wanted(CONSTANT).map(constant),
  ];
}

/** A module that leads back to this one may not have its functions yet while this one loads. */
function isInImportCircle(callee: Path): boolean {
  const [own, start] = [projectContextOf(callee), projectContextOf(callee).resolve(moduleOf(rootOf(callee)) ?? '')];
  const loadedBy = (program: Path): Path[] =>
    [...importedModules(program)].flatMap((specifier) => projectContextOf(program).resolve(specifier) ?? []);
  return (
    !!start &&
    moduleOf(rootOf(callee)) !== undefined &&
    [...closure(start, loadedBy)].some((program) => projectContextOf(program) === own)
  );
}

// Names that a person would give to a value.
import * as t from '../syntax/nodes.js';
import { Binding } from '../syntax/scopes.js';
import {
  argumentsOf,
  calledName,
  child,
  dottedName,
  isCall,
  isMember,
  keyName,
  type Path,
  receiverOf,
  withoutCasts,
} from '../syntax/shapes.js';
import { matchChain, promiseStatic } from './chains.js';
import { invokedBy } from './values/origins.js';

const PRODUCING_VERB =
  /^(get|fetch|load|read|find|create|make|build|request|retrieve|resolve|compute|generate|open|query|list|parse|to)(?=[A-Z])(All|One(?![a-z]))?/;
const RESULT_NAMES = new Map(
  Object.entries({
    fetch: 'response',
    json: 'data',
    text: 'text',
    blob: 'blob',
    parse: 'parsed',
    parseInt: 'parsed',
    parseFloat: 'parsed',
    stringify: 'json',
    toString: 'text',
    readFile: 'contents',
    readdir: 'entries',
    stat: 'stats',
    connect: 'connection',
    count: 'count',
    all: 'results',
    allSettled: 'results',
    map: 'results',
    query: 'result',
  }),
);

/** `getUser()` gives `user`, `response.body` gives `body`. */
export function nameFor(path: Path | undefined): string | undefined {
  const value = path && withoutCasts(path);
  if (!value) return undefined;
  if (t.isAwaitExpression(value.node)) return nameFor(child(value, 'argument'));
  if (isMember(value)) return valid(keyName(value.node)?.replace(/^[#_]+|Promise$/g, ''));
  if (t.isIdentifier(value.node))
    return /.Promise$/.test(value.node.name) ? valid(value.node.name.replace(/Promise$/, '')) : undefined;
  if (t.isNewExpression(value.node))
    return t.isIdentifier(value.node.callee) && value.node.callee.name !== 'Promise'
      ? valid(lowerFirst(value.node.callee.name))
      : undefined;
  if (!isCall(value) || matchChain(value)) return undefined;
  if (t.isImport(value.node.callee)) return moduleName(argumentsOf(value)[0]);
  if (promiseStatic(value) === 'resolve') return nameFor(argumentsOf(value)[0]);
  const receiver = receiverOf(value);
  const owner = receiver && dottedName(receiver)?.split('.').at(-1);
  if (owner === 'Response' || owner === 'NextResponse') return 'response';
  // `User.findOne()`
  if (
    owner &&
    /^[A-Z][a-z]/.test(owner) &&
    owner !== 'Object' &&
    /^(find(One|By\w+)?|create)$/.test(calledName(value) ?? '')
  )
    return valid(lowerFirst(owner));
  return nameForResultOf(calledName(value));
}

/** `status` for `{ status: value }` and for `this.status = value`. */
export function nameOfPlace({ key, parent, parentPath }: Path): string | undefined {
  const holder =
    key === 'right' && t.isAssignmentExpression(parent, { operator: '=' })
      ? parent.left
      : key === 'value' && parentPath?.node;
  return valid(holder ? keyName(holder)?.replace(/^[#_]+/, '') : undefined);
}

/** `proxyModule` for `'../proxy.js'`. */
function moduleName(specifier: Path | undefined): string | undefined {
  const stem = specifier?.is('StringLiteral') ? /\b(\w+)(\.\w+)?$/.exec(specifier.node.value)?.[1] : undefined;
  return valid(stem && `${lowerFirst(stem)}Module`) ?? 'loadedModule';
}

/** A name for what the function called `callee` gives. */
export function nameForResultOf(callee: string | undefined): string | undefined {
  const name = callee?.replace(/^[#_]+|(Async|Sync)$/g, '') ?? '';
  const noun = PRODUCING_VERB.test(name)
    ? name.replace(PRODUCING_VERB, '').replace(/(?:^|(?<=[a-z]))(By|For|From|With|If|Or)[A-Z].*/, '')
    : undefined;
  return (
    RESULT_NAMES.get(name) ??
    (/.Exists$/.test(name) ? 'exists' : /^can[A-Z][a-z]+(?=[A-Z])/.exec(name)?.[0]) ??
    valid(noun && lowerFirst(noun))
  );
}

/** For a call whose value is only tested: `isAuthenticated` for `authenticated()`, and `hasAccess` for `user.hasAccess()`. */
export function nameForAnswerOf(value: Path): string | undefined {
  const action = actionOf(value) ?? '';
  return /^(is|has)[A-Z]/.test(action) ? action : /^[a-z]{3,}ed$/.test(action) ? `is${upperFirst(action)}` : undefined;
}

/** `URLList` gives `urlList`. */
export const lowerFirst = (name: string): string =>
  name.replace(/^[A-Z]+?(?=[A-Z][a-z]{2}|[^A-Z]|$)/, (start) => start.toLowerCase());

export const upperFirst = (name: string): string => name.charAt(0).toUpperCase() + name.slice(1);

const valid = (name: string | undefined): string | undefined =>
  name && t.isValidIdentifier(name) && !['arguments', 'eval', 'undefined', 'async'].includes(name) ? name : undefined;

/** What `value` calls, as in `uploadFile` for `await api._uploadFile(file)`, and for that function's own name. */
export function actionOf(value: Path | undefined): string | undefined {
  const bare = value && withoutCasts(value);
  if (bare?.is('AwaitExpression')) return actionOf(bare.get('argument'));
  const name =
    bare &&
    (isCall(bare)
      ? (dottedName(invokedBy(bare))?.split('.').at(-1) ?? calledName(bare))
      : dottedName(bare)?.split('.').at(-1));
  return /^[a-z][a-zA-Z]+$/.exec(name?.replace(/^[#_$]+|(Async|Sync)$/g, '') ?? '')?.[0];
}

/** `uploadFile` has `upload` and `File`. */
export const wordsOf = (name: string): string[] => name.split(/(?<=[a-z\d])(?=[A-Z])/);

/** For a variable that holds `value` and cannot keep its `name`: `member` after `getMember()`, `uploadResult` after `uploadFile()`. */
export function otherNamesFor(name: string, value: Path | undefined): string[] {
  const action = value?.is('Identifier') ? undefined : actionOf(value);
  const [verb] = action ? wordsOf(action) : [];
  const stems = [verb, action && lowerFirst(wordsOf(action).slice(1).join('')), action];
  const noun = nameFor(value);
  const qualified = [noun, ...(action && PRODUCING_VERB.test(action) ? [] : stems)].flatMap((stem) =>
    stem && !stem.toLowerCase().includes(name.toLowerCase()) && stem !== 'get' ? stem + upperFirst(name) : [],
  );
  const prefix = value?.is('NewExpression') && !noun ? 'resolved' : 'next';
  return [...(noun ? [noun] : []), ...qualified, prefix + upperFirst(name)];
}

/** Those for the user's variable, by what it is declared with. */
export const otherNamesOf = ({ identifier, path }: Binding): string[] =>
  otherNamesFor(identifier.name, child(path, 'id')?.is('Identifier') ? child(path, 'init') : undefined);

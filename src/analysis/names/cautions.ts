// Names that only make a rewrite more careful. If one is taken wrongly, the cost is a skip.
import { words } from './usual.js';

const CAUTIONS = {
  /** Their callback returns a clean-up or a value at once. */
  effect:
    words(`useEffect useLayoutEffect useInsertionEffect useFocusEffect useImperativeHandle useIsomorphicLayoutEffect
    useDeepCompareEffect useUpdateEffect createEffect $effect computed createMemo derived`),
  renderingMethod: words(
    'render shouldComponentUpdate getDerivedStateFromProps getSnapshotBeforeUpdate getInitialState',
  ),
  testSuite: words('describe context suite'),
  /** Runners treat an async function that takes one of these differently. */
  completion: words('done cb callback'),
  /** Browser drivers send these callbacks elsewhere as text. */
  serializer: words(
    'evaluate evaluateHandle evaluateOnNewDocument $eval $$eval addInitScript waitForFunction executeScript executeAsyncScript execute executeAsync',
  ),
  /** They replace a module, and their factories are hoisted above the file's imports. */
  mock: words('jest.mock jest.doMock jest.unstable_mockModule vi.mock vi.doMock vi.hoisted'),
  /** They load a module with stubs for what that imports. */
  stubLoader: words('proxyquire esmock'),
  /** `sinon.stub(object, 'name')` and its kin. */
  stub: words('stub spy spyOn replace replaceProperty method defineProperty'),
  /** They make a test double, and these tell one to give a promise. */
  double: words('fn stub spy spyOn fake createSpy'),
  promisingDouble: words('resolves rejects resolveTo rejectWith mockResolvedValue mockRejectedValue'),
  /** Their double calls the original. */
  passingSpy: words('jest.spyOn vi.spyOn'),
  /** `_.extend(object, more)` and its kin, which write to their first argument. */
  merger: words('assign assignIn extend _extend merge mixin defaults set defineProperties setPrototypeOf'),
  /** Nuxt's compiler restores its context after each await in the functions that these are given. */
  contextKeeper: words(
    'defineNuxtPlugin defineNuxtRouteMiddleware defineNuxtComponent definePageMeta addRouteMiddleware withAsyncContext',
  ),
  /** Browser extensions answer a message with the listener's promise. */
  answeringEvent: words(
    'onMessage onMessageExternal onBeforeRequest onBeforeSendHeaders onHeadersReceived onAuthRequired',
  ),
  /** `emit` runs the function that one of these is given. */
  subscription: words('on once addListener prependListener'),
  /** An emitter on which one of these is used may read what its listeners return. */
  listenerAccess: words('listeners rawListeners captureRejections'),
  assertion: words('assert invariant'),
  throwExpectation: words('throws throw Throw toThrow toThrowError throwError throwException'),
  validator: words('parse validate verify assert parseSync validateSync verifySync'),
  /** Its result may be missing. */
  lookup: words('get find findLast at match exec'),
  descriptor: words('fd descriptor'),
  error: words('err er error'),
  callback: words('callback cb done next'),
  repeater: words(
    'on once addListener addEventListener watch watchFile subscribe each forEach map filter some every find use throws rejects tap tapCatch',
  ),
  removal: words('pop shift'),
  /** It may be called on something that was never opened. */
  cleanUp: words('close end destroy disconnect dispose stop quit release rollback abort cancel kill terminate'),
  promiseTest: words('isPromise isThenable isPromiseLike'),
  asyncTest: words('isAsyncFunction AsyncFunction'),
  /** These types have `then`, and perhaps no `catch`. */
  thenableType: words('Thenable PromiseLike MaybePromise Awaitable ProviderResult'),
  /** The platform or a framework changes these fields with no assignment in sight. */
  changingField: words('length size current value state props'),
  angularService: words(
    '$http $q $timeout $interval $resource $uibModal $modal $mdDialog $translate $state $animate $promise $scope $rootScope',
  ),
  /** A caller chooses the kind of promise through such a field. */
  promiseField: words('Promise _Promise #Promise'),
  streamStep: words(
    'write writev transform flush final destroy construct _write _writev _transform _flush _final _destroy _construct',
  ),
} as const;

export const mayMean = (key: keyof typeof CAUTIONS, name: string | undefined): boolean =>
  name !== undefined && CAUTIONS[key].has(name);

export const cautionsFor = (key: keyof typeof CAUTIONS): string[] => [...CAUTIONS[key]];

/** A compiler reads a function with one of these directives, and minds whether it is async. */
export const ASYNC_DIRECTIVES = ['use server', 'use cache', 'worklet'];

export const looksLikeHook = (name: string | undefined): boolean => /^use[A-Z]/.test(name ?? '');
export const looksLikeClass = (name: string | undefined): boolean => /^[A-Z]/.test(name ?? '');
/** A file that a runner starts, as opposed to the helpers and set-up files beside it. */
export const isSuiteFile = (file: string): boolean => /[.-](test|spec)\.\w+$/.test(file);
export const looksLikeTestFile = (file: string): boolean =>
  isSuiteFile(file) || /(^|\/)(__tests__|tests?|spec)\//.test(file);

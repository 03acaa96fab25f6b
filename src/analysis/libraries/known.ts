// What is known of each library, from its docs or its source.
import { words } from '../names/usual.js';

export interface Library {
  /** Its packages. One that ends in a slash stands for a whole scope. */
  readonly modules: readonly string[];
  /** The names it has when a script tag loads it. */
  readonly globals?: readonly string[];
  /**
   * What its objects with a `then` are.
   * - `lookalike`: no promises, or none that `await` treats the same.
   * - `own-promise`: promises with methods of their own, which each link hands on.
   * - `then-only`: they have no `catch`.
   * - `builder`: they can be built on or controlled until `then` is called, which gives a native promise.
   */
  readonly thenables?: 'lookalike' | 'own-promise' | 'then-only' | 'builder';
  /** Its functions that always give a standard promise. `default` is the module itself. */
  readonly promising?: ReadonlySet<string>;
  /** Its function that makes an instance, which has those functions too. */
  readonly factory?: string;
  /** Its functions that are typed to give a promise, and give an object whose `then` returns nothing. */
  readonly falsePromises?: ReadonlySet<string>;
  /** Its functions that keep a failure in their own state, each with the most arguments for which that holds. */
  readonly neverRejects?: ReadonlyMap<string, number>;
  /** The methods that its promises have and a native one lacks. */
  readonly members?: ReadonlySet<string>;
  /**
   * Whether it looks at the `async` keyword of a function that it is given. `always`: any change matters.
   * `with-callback`: it refuses a function that is async and also takes a callback, or one that does neither.
   */
  readonly readsAsync?: 'always' | 'with-callback';
  /** The methods whose first argument is data, and holds no function that they read. */
  readonly takesDataFirst?: RegExp;
  /** For `with-callback`: how many parameters a function has whose last is the callback, by the method that gets it. */
  readonly callbackAt?: Readonly<Record<string, number>> & { readonly other: number };
  /** The methods or options through which it does so. They mark it even on an object that cannot be traced to it. */
  readonly readsAsyncAt?: ReadonlySet<string>;
  /** A context that a callback and an `await` do not share: around the `whole` project, or in the callbacks of this method. */
  readonly keepsContext?:
    { readonly scope: 'whole'; readonly unless?: string } | { readonly scope: 'callback'; readonly method: string };
  /** Its functions that throw on purpose, for the framework to catch. */
  readonly signals?: ReadonlySet<string>;
  /** The methods by which a builder gives a real promise. */
  readonly runsBy?: ReadonlySet<string>;
  /** What becomes of a route handler's promise: it is `ignored`, its rejection is `forwarded` to `next`, or it is the `reply`. */
  readonly routes?: 'ignored' | 'forwarded' | 'reply';
  /** The first major version in which `routes` is `forwarded`. */
  readonly forwardsFrom?: number;
  /** Once loaded anywhere, it changes every route of Express. */
  readonly patchesRoutes?: boolean;
  /** Importing it makes a file a test. A test that gives no promise ends when it returns, or when it calls `end`. */
  readonly runsTests?: 'until-return' | 'until-end';
  /** Its decorators record facts about a method, and leave the method itself in place. */
  readonly decoratorsOnlyMark?: boolean;
  /** The classes and factories through which it calls no method of the user's but those of its life cycle. */
  readonly bases?: readonly string[];
}

const SHARED = 'spread tap done timeout delay all get';

export const LIBRARIES: readonly Library[] = [
  // Look-alikes
  { modules: ['cypress'], globals: ['cy', 'Cypress'], thenables: 'lookalike' },
  { modules: ['jquery'], globals: ['$', 'jQuery'], thenables: 'lookalike' },
  { modules: ['angular'], globals: ['angular'], thenables: 'lookalike' },
  { modules: ['zod'], globals: ['z'], thenables: 'lookalike' },
  { modules: ['valibot', 'yup', 'joi'], thenables: 'lookalike' },

  // Promises of their own
  {
    modules: ['bluebird'],
    globals: ['Bluebird'],
    thenables: 'own-promise',
    members:
      words(`${SHARED} tapCatch nodeify asCallback return thenReturn throw thenThrow catchReturn catchThrow caught lastly error map
      mapSeries each filter reduce props any some call bind reflect cancel disposer isFulfilled isPending isRejected isCancelled
      suppressUnhandledRejections`),
  },
  {
    modules: ['q', 'kew'],
    globals: ['Q'],
    thenables: 'own-promise',
    members: words(
      `${SHARED} fail fin nodeify thenResolve thenReject progress invoke fcall fapply allSettled inspect isFulfilled isPending isRejected isPromise nearer`,
    ),
  },
  {
    modules: ['when', 'vow', 'rsvp'],
    globals: ['RSVP'],
    thenables: 'own-promise',
    members: words(`${SHARED} otherwise ensure yield else orElse fold with withThis progress always fail inspect`),
  },
  { modules: ['p-cancelable', 'cancelable-promise'], thenables: 'own-promise', members: words('cancel isCanceled') },
  { modules: ['@reduxjs/toolkit'], members: words('abort unwrap') },

  // Thenables
  { modules: ['vscode'], globals: ['vscode'], thenables: 'then-only' },
  { modules: ['@supabase/'], thenables: 'then-only' },
  { modules: ['react-dom', 'react-test-renderer'], falsePromises: words('act') },
  {
    modules: ['@testing-library/'],
    falsePromises: words('act'),
    promising: words('waitFor waitForElementToBeRemoved'),
  },
  { modules: ['knex', 'objection'], thenables: 'builder', runsBy: words('transaction destroy latest rollback run') },
  {
    modules: ['mongoose'],
    thenables: 'builder',
    runsBy: words('exec save create insertMany bulkWrite connect disconnect transaction'),
    readsAsyncAt: words('validate validator'),
  },
  { modules: ['superagent', 'supertest'], thenables: 'builder' },
  { modules: ['got'], thenables: 'builder' },

  // Sources of standard promises
  {
    modules: ['axios'],
    factory: 'create',
    promising: words('default request get post put patch delete head options'),
  },
  { modules: ['vue'], promising: words('nextTick') },
  { modules: ['node-fetch', 'cross-fetch'], promising: words('default') },

  // Caches of requests. A further argument can be a promise of new data, or ask for the error.
  { modules: ['swr'], neverRejects: new Map([['mutate', 0]]) },
  {
    modules: ['@tanstack/react-query', '@tanstack/vue-query', 'react-query'],
    neverRejects: new Map(Object.entries({ refetch: 0, invalidateQueries: 1, refetchQueries: 1, prefetchQuery: 1 })),
  },

  // Servers and control flow
  {
    modules: ['async', 'async-es', 'neo-async'],
    readsAsync: 'always',
    takesDataFirst: /^(each|forEach|map|filter|reject|reduce|detect|some|every|concat|sortBy|groupBy|times|push)/,
  },
  { modules: ['ember-concurrency'], readsAsync: 'always' },
  { modules: ['co'] },
  { modules: ['express'], routes: 'ignored', forwardsFrom: 5 },
  { modules: ['express-async-errors'], routes: 'forwarded', patchesRoutes: true },
  { modules: ['express-promise-router'], routes: 'forwarded' },
  {
    modules: ['fastify', 'fastify-plugin'],
    globals: ['fastify'],
    readsAsync: 'with-callback',
    readsAsyncAt: words('register addHook listen route all get post put patch delete head options'),
    callbackAt: { addHook: 1, listen: 1, other: 3 },
    routes: 'reply',
  },
  {
    modules: ['restify'],
    globals: ['restify'],
    readsAsync: 'with-callback',
    readsAsyncAt: words('get post put patch del head opts use pre'),
    callbackAt: { other: 3 },
    routes: 'reply',
  },
  { modules: ['msw'], globals: ['rest', 'graphql'], routes: 'reply' },
  { modules: ['next'], signals: words('redirect permanentRedirect notFound forbidden unauthorized') },

  // Contexts. Angular's compiler turns async functions into code that a zone can follow.
  { modules: ['zone.js'], globals: ['Zone'], keepsContext: { scope: 'whole', unless: '@angular/core' } },
  { modules: ['dexie'], globals: ['Dexie'], keepsContext: { scope: 'callback', method: 'transaction' } },

  // Decorators
  { modules: ['typeorm', '@nestjs/', 'type-graphql', 'sequelize-typescript', 'inversify'], decoratorsOnlyMark: true },

  // Base classes
  {
    modules: ['react', 'preact'],
    globals: ['React'],
    bases: ['Component', 'PureComponent', 'createClass'],
    falsePromises: words('act'),
  },
  { modules: ['create-react-class'], bases: ['', 'createClass'] },

  // Test runners
  {
    modules: ['node:test', 'vitest', '@jest/globals', 'mocha', 'ava', 'uvu', '@playwright/test'],
    runsTests: 'until-return',
  },
  { modules: ['tape', 'tap'], runsTests: 'until-end' },
];

/** These build or start an entry in a way of their own: as CommonJS, or before an event that waits for the entry to finish. */
export const OTHER_RUNNERS = words(
  'electron esbuild webpack rollup vite parcel tsup browserify @vercel/ncc @rspack/core pkg',
);

/** Whether the promises of some library have `member`. jQuery's are among them. */
export const isLibraryMember = (member: string): boolean =>
  member === FILTERED_CATCH ||
  member === PROGRESS_HANDLER ||
  member === 'always' ||
  LIBRARIES.some(({ members }) => members?.has(member));

/** The functions by which a library tells its own promises from others. */
export const LIBRARY_TESTS = words('is isPromise isPending isFulfilled isRejected nearer');

/** What the methods that go on from a promise do, the libraries' among them. */
const LINK_ROLES = {
  /** Its first handler gets the value, and a second the error. */
  then: words('then spread done'),
  catch: words('catch fail caught'),
  finally: words('finally fin lastly'),
  /** It drops the value for another. */
  replace: words('thenResolve thenReturn return'),
  /** It goes over the items of the value. */
  iterate: words('map filter reduce each'),
  /** It gives the value's property of a name, or calls that. */
  pick: words('get call invoke'),
  /** It gives the outcome to an error-first callback. */
  callback: words('asCallback nodeify'),
} as const;

export const actsAs = (role: keyof typeof LINK_ROLES, method: string | undefined): boolean =>
  LINK_ROLES[role].has(method ?? '');

/** Bluebird's function that gives another Bluebird. */
export const LIBRARY_COPY = 'getNewLibraryCopy';

/** Uses of standard methods that only a library's promise understands. */
export const FILTERED_CATCH = 'catch(filter, …)';
export const PROGRESS_HANDLER = 'then(…, …, progress)';

/** Members that lists, functions and other objects have too, so that they say nothing about an unknown value. */
export const COMMON_MEMBERS = words(
  'map filter reduce each some all any get call bind error return throw props with inspect invoke abort cancel progress',
);

const BY_MODULE = new Map(LIBRARIES.flatMap((library) => library.modules.map((module) => [module, library])));
const BY_GLOBAL = new Map(LIBRARIES.flatMap((library) => library.globals?.map((name) => [name, library]) ?? []));

/** `@scope/name` for `@scope/name/part`. */
export const packageOf = (specifier: string): string =>
  specifier.split('/', specifier.startsWith('@') ? 2 : 1).join('/');

/** The library that `specifier` names, also with a subpath. */
export function libraryNamed(specifier: string): Library | undefined {
  const name = packageOf(specifier);
  return (
    BY_MODULE.get(name) ??
    BY_MODULE.get(name.slice(0, name.indexOf('/') + 1)) ??
    BY_MODULE.get(name.replace(/^node:/, ''))
  );
}

export const libraryCalled = (global: string): Library | undefined => BY_GLOBAL.get(global);

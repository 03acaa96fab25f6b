// What is known of each library, from its docs or its source.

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
  /** The methods that look at whether a function is `async`; `all` for every call. */
  readonly readsAsync?: 'all' | readonly string[];
  /** It refuses only an async function that also takes a callback, which is then its last parameter of at least this many. */
  readonly refusesAsyncFrom?: number;
  /** What becomes of a route handler's promise: it is `ignored`, its rejection is `forwarded` to `next`, or it is the `reply`. */
  readonly routes?: 'ignored' | 'forwarded' | 'reply';
  /** The first major version in which `routes` is `forwarded`. */
  readonly forwardsFrom?: number;
  /** Once loaded anywhere, it changes every route of Express. */
  readonly patchesRoutes?: boolean;
  /** Importing it makes a file a test. */
  readonly runsTests?: boolean;
  /** The classes and factories through which it calls no method of the user's but those of its life cycle. */
  readonly bases?: readonly string[];
}

export const LIBRARIES: readonly Library[] = [
  // Look-alikes
  { modules: ['cypress'], globals: ['cy', 'Cypress'], thenables: 'lookalike' },
  { modules: ['jquery'], globals: ['$', 'jQuery'], thenables: 'lookalike' },
  { modules: ['angular'], thenables: 'lookalike' },
  { modules: ['zod'], globals: ['z'], thenables: 'lookalike' },
  { modules: ['valibot', 'yup', 'joi'], thenables: 'lookalike' },

  // Promises of their own
  { modules: ['bluebird'], globals: ['Bluebird'], thenables: 'own-promise' },
  { modules: ['q'], globals: ['Q'], thenables: 'own-promise' },
  { modules: ['rsvp'], globals: ['RSVP'], thenables: 'own-promise' },
  { modules: ['when', 'kew', 'vow'], thenables: 'own-promise' },
  { modules: ['p-cancelable', 'cancelable-promise'], thenables: 'own-promise' },

  // Thenables
  { modules: ['vscode'], globals: ['vscode'], thenables: 'then-only' },
  { modules: ['@supabase/'], thenables: 'then-only' },
  { modules: ['knex', 'objection'], thenables: 'builder' },
  { modules: ['mongoose'], thenables: 'builder' },
  { modules: ['superagent', 'supertest'], thenables: 'builder' },
  { modules: ['got'], thenables: 'builder' },

  // Servers and control flow
  { modules: ['async'], readsAsync: 'all' },
  { modules: ['express'], routes: 'ignored', forwardsFrom: 5 },
  { modules: ['express-async-errors'], routes: 'forwarded', patchesRoutes: true },
  { modules: ['express-promise-router'], routes: 'forwarded' },
  {
    modules: ['fastify', 'fastify-plugin'],
    globals: ['fastify'],
    readsAsync: [
      'register',
      'addHook',
      'listen',
      'route',
      'fp',
      'fastifyPlugin',
      'get',
      'post',
      'put',
      'patch',
      'delete',
    ],
    refusesAsyncFrom: 3,
    routes: 'reply',
  },
  {
    modules: ['restify'],
    globals: ['restify'],
    readsAsync: ['get', 'post', 'put', 'patch', 'del', 'head', 'opts', 'use', 'pre'],
    refusesAsyncFrom: 3,
    routes: 'reply',
  },
  { modules: ['msw'], globals: ['rest', 'graphql'], routes: 'reply' },

  // Base classes
  { modules: ['react', 'preact'], globals: ['React'], bases: ['Component', 'PureComponent', 'createClass'] },
  { modules: ['create-react-class'], bases: ['createReactClass', 'createClass'] },
  { modules: ['events', 'eventemitter3'], bases: ['EventEmitter'] },

  // Test runners
  {
    modules: ['node:test', 'vitest', '@jest/globals', 'mocha', 'ava', 'tape', 'tap', 'uvu', '@playwright/test'],
    runsTests: true,
  },
];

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

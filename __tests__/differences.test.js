// Ordinary programs that a careless rewrite would change. Each is run before and after, with the real libraries.
import { spawnSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import { describe, expect, test } from 'vitest';
import { project, ROOT } from './support/project.js';
import { transformProject } from './support/worker.mjs';

const BLUEBIRD = "const Bluebird = require('bluebird');\n";
const Q = "const Q = require('q');\n";
const CO = "const co = require('co');\nconst get = async n => n;\n";
const LATER = 'const later = (ms, fails) => new Promise((ok, fail) => setTimeout(fails ? fail : ok, ms, ms));\n';

const ROUTER = "const router = require('express').Router();\nconst find = async id => id;\n";
const REQUEST = "router({ method: 'GET', url: '/', query: {} }, {}, () => console.log('error page'));";

function outputOf(files) {
  const folder = project(files);
  fs.symlinkSync(path.join(ROOT, 'node_modules'), folder.at('node_modules'));
  const { stdout, status } = spawnSync(process.execPath, ['main.js'], { cwd: folder.root, encoding: 'utf8' });
  return status === 0 ? stdout.trim() : `exit ${status}`;
}

/** Each row has a title, what the program prints, and its main.js or its files. */
function keepsOutput(transform, rows, options) {
  describe(transform, () => {
    test.each(rows)('%s', (_, output, program) => {
      const before = typeof program === 'string' ? { 'main.js': program } : program;
      const { files, sites } = transformProject(before, { transforms: transform.split(','), ...options });
      expect([outputOf(before), outputOf(files)], Object.values(files).join('\n')).toEqual([output, output]);
      // A program that is skipped for another reason than it was written for tests nothing.
      expect(
        sites.map(({ path, line, status, reason }) => `${path}:${line} ${reason ?? status}`).join(', '),
      ).toMatchSnapshot();
    });
  });
}

keepsOutput('try-to-catch', [
  [
    "a parameter's default throws",
    'fallback',
    `const required = () => { throw new Error('no key'); };
    function byKey(key = required()) { return Promise.resolve(key); }
    async function load() { try { return await byKey(); } catch (error) { return 'fallback'; } }
    load().then(console.log, error => console.log(error.message));`,
  ],
  [
    'a module makes its methods in a loop',
    'fallback',
    {
      'client.js': "['get', 'put'].forEach(verb => { exports[verb] = () => { throw new Error(verb); }; });",
      'main.js': `const client = require('./client');
    async function save() { try { return await client.put(); } catch (error) { return 'fallback'; } }
    save().then(console.log, error => console.log(error.message));`,
    },
  ],
  [
    "a subclass's getter throws",
    'caught',
    `const post = async body => body;
    class Upload {
      get body() { return 1; }
      async put() { try { await post(this.body); } catch { console.log('caught'); } }
    }
    class Signed extends Upload { get body() { throw new Error('no session'); } }
    new Signed().put();`,
  ],
  [
    "a proxy's method throws at once",
    'caught',
    `const api = new Proxy({}, { get: () => () => { throw new Error('circuit open'); } });
    async function rate() { try { await api.rate(); } catch { console.log('caught'); } }
    rate();`,
  ],
]);

keepsOutput('try-to-tuple', [
  [
    'the handler has a default for a rejection with no reason',
    'by user',
    {
      'dialog.js': 'exports.open = () => new Promise((ok, dismiss) => setImmediate(dismiss));',
      'main.js': `const dialog = require('./dialog');
      async function ask() { try { await dialog.open(); } catch (why) { console.log(why ?? 'by user'); } }
      ask();`,
    },
  ],
]);

keepsOutput('await-to-then', [
  ...[
    '{ get() { THROW } }',
    '{ get: () => { THROW } }',
    '/* lazy */ { get() { THROW } }',
    '{ get: closed }',
    'lazy',
  ].map((descriptor) => [
    `a descriptor's getter throws: ${descriptor}`,
    'rejected',
    {
      'db.js': `function closed() { THROW }
      const lazy = { get() { THROW } };
      module.exports = class { constructor() { Object.defineProperty(this, 'name', ${descriptor}); } };`.replaceAll(
        'THROW',
        "throw new Error('closed');",
      ),
      'main.js': `class Main extends require('./db') { async describe() { return this.name; } }
      new Main().describe().catch(() => console.log('rejected'));`,
    },
  ]),
  [
    "a mixin's method throws in the place of an async one",
    'rejected',
    {
      'store.js': `const later = async key => key;
      module.exports = class { read(key) { return later(key); } async upper(key) { const text = await this.read(key); return text.trim(); } };`,
      'main.js': `const mix = (target, source) => Object.assign(target, source);
      const store = new (require('./store'))();
      mix(store, { read() { throw new Error('no key'); } });
      store.upper().catch(() => console.log('rejected'));`,
    },
  ],
  [
    'a listener throws before the first await',
    'caught\nafter',
    `const bus = new (require('events'))();
    bus.on('start', () => { throw new Error('blocked'); });
    async function upload() { try { bus.emit('start'); await null; } catch { console.log('caught'); } }
    upload();
    console.log('after');`,
  ],
  [
    "a patched router chains on a route's early return",
    'bad',
    `${ROUTER}const add = router.get.bind(router);
    router.get = (path, handler) => add(path, (req, res, next) => handler(req, res).catch(next));
    router.get('/', async (req, res) => { if (!req.query.id) return console.log('bad'); await find(1); });
    ${REQUEST}`,
  ],
]);

keepsOutput('callback-to-await', [
  [
    'a method is replaced under a computed name',
    'stub',
    `const driver = { run(name, cb) { require('fs').stat(name, (error) => { if (error) return cb(error); cb(null, 'real'); }); } };
    const run = () => new Promise((ok, fail) => { driver.run('.', (error, value) => { if (error) return fail(error); ok(value); }); });
    for (const key of ['run']) driver[key] = (name, cb) => setImmediate(cb, null, 'stub');
    run().then(console.log);`,
  ],
]);

keepsOutput('flatten-try', [
  [
    'a logged field of an error that the file shows may be missing',
    'closed',
    `const confirm = () => Promise.reject();
    async function run() {
      try { await confirm(); } catch (error) { console.log(error.message); }
      finally { try { await null; console.log('closed'); } catch (error) { console.log('stuck'); } }
    }
    run().catch(() => {});`,
  ],
]);

keepsOutput('then-to-await', [
  [
    'a function of the project reads from a lookup that misses',
    'TypeError',
    `const tables = { users: [] };
    const size = name => Promise.resolve(tables[name].length);
    const count = name => size(name).catch(() => -1);
    Promise.resolve('typo').then(count).then(console.log, error => console.log(error.name));`,
  ],
  [
    "a caller tests for the project's subclass of Promise",
    'true',
    `class Task extends Promise {}
    const upload = () => new Task(done => done(1)).then(size => size + 1);
    console.log(upload() instanceof Task);`,
  ],
  [
    'a caller tests that the result is a promise',
    'true',
    `const upload = () => Promise.all([1]).then(sizes => sizes.length);
    console.log(upload() instanceof Promise);`,
  ],
  [
    'a lookup that misses ends a walk over a list',
    'pen\nTypeError',
    `const PRICES = { pen: { name: 'pen' }, ink: { name: 'ink' } };
    function submit(sku) {
      console.log(PRICES[sku].name);
      return Promise.all([sku]).then(ids => ids.length);
    }
    async function submitAll(skus) { await Promise.all(skus.map(submit)); }
    submitAll(['pen', 'lamp', 'ink']).catch(error => console.log(error.name));`,
  ],
  [
    'a wrapper subscribes the listener, and emit is bound',
    'refused',
    `const bus = new (require('events'))();
    const subscribe = (topic, listener) => { bus.on(topic, listener); };
    const publish = bus.emit.bind(bus);
    subscribe('change', text => {
      const entry = JSON.parse(text);
      Promise.all([entry]).then(saved => console.log(saved));
    });
    try { publish(['change'].join(), '{'); } catch { console.log('refused'); }`,
  ],
  [
    "a listener's throw goes up through the callers of emit",
    'refused',
    `const bus = new (require('events'))();
    bus.on('change', text => {
      const entry = JSON.parse(text);
      Promise.all([entry]).then(saved => console.log(saved));
    });
    const put = text => { bus.emit('change', text); };
    try { put('{'); } catch { console.log('refused'); }`,
  ],
  [
    'a chain starts at a field that is deleted',
    'TypeError',
    `class Store {
      open() { this.link = { read: async key => key }; }
      close() { delete this.link; }
      async read(key) { return this.link.read(key).then(value => [value]).catch(() => 'default'); }
    }
    const store = new Store();
    store.open();
    store.close();
    store.read(1).then(console.log, error => console.log(error.name));`,
  ],
  [
    "the start reads a part that a caller's object lacks",
    'TypeError',
    `const read = async name => name;
    async function load(options) { return read(options.file.name).then(text => [text]).catch(() => 'default'); }
    load({}).then(console.log, error => console.log(error.name));`,
  ],
  [
    "the project's emitter stops at a listener that returns something",
    'second',
    `class Bus {
      constructor() { this.handlers = []; }
      on(name, handler) { this.handlers.push(handler); }
      emit() { return this.handlers.some(handler => handler()); }
    }
    const bus = new Bus();
    const load = async () => {};
    bus.on('key', () => { load().then(() => load()); });
    bus.on('key', () => console.log('second'));
    bus.emit('key');`,
  ],
  [
    "the argument of a route's chain throws",
    'error page',
    `${ROUTER}router.get('/', (req, res) => { find(req.user.id).then(user => res.json(user)); });
    ${REQUEST}`,
  ],
  [
    'the service that a route calls throws before its chain',
    'error page',
    `${ROUTER}function login(email) { const key = email.toLowerCase(); return find(key).then(row => row.id); }
    router.get('/', (req, res) => { login(req.query.email).then(user => res.json(user)); });
    ${REQUEST}`,
  ],
  [
    'the controller that a route hands over to throws before its chain',
    'error page',
    `${ROUTER}const users = { me(req, res, next) { const id = req.user.id; return find(id).then(user => res.json(user)).catch(next); } };
    router.get('/', (req, res, next) => users.me(req, res, next));
    ${REQUEST}`,
  ],
  [
    "a try gets what forEach's callback throws",
    'caught',
    `const load = async name => name;
    function loadAll(list) { list.forEach(item => { const name = item.file.trim(); load(name).then(console.log); }); }
    try { loadAll([{}]); } catch { console.log('caught'); }`,
  ],
  [
    'a try around emit gets what a listener throws',
    'caught',
    `const bus = new (require('events'))();
    const load = async name => name;
    bus.on('order', order => { const name = order.items[0].file; load(name).then(console.log); });
    try { bus.emit('order', {}); } catch { console.log('caught'); }`,
  ],
  [
    'an emitter that is passed in waits for its listeners',
    'emitted\nindexed',
    `${LATER}class Bus extends require('events') { emitAll(name) { return Promise.all(this.listeners(name).map(run => run())); } }
    function attach(bus) { bus.on('saved', () => { later(5).then(() => console.log('indexed')); }); }
    const bus = new Bus();
    attach(bus);
    bus.emitAll('saved').then(() => console.log('emitted'));`,
  ],
  [
    'a step changes a field that reduce has already taken from a later item',
    'new\nnew',
    `const rows = [{ state: 'new' }, { state: 'new' }];
    const save = async state => { console.log(state); rows[1].state = 'old'; };
    async function saveAll(list) {
      await null;
      return list.reduce((last, { state }) => last.then(() => save(state)), Promise.resolve());
    }
    saveAll(rows);`,
  ],
  [
    'a stored chain reads a later constant',
    '20',
    `function load() {
      const scaled = Promise.resolve(2).then(n => n * scale);
      const scale = 10;
      return scaled;
    }
    load().then(console.log);`,
  ],
  [
    'isFile with an argument asks the disk',
    'false',
    `const check = disk => Promise.resolve().then(() => disk['is' + 'Ready']).then(() => disk.isFile('a')).then(is => console.log(is));
    check(new Proxy({}, { get: () => async () => false }));`,
  ],
  [
    "a mixin uses Q's invoke on a method's result",
    '3',
    `${Q}function mixIn(disk) { disk.size = function () { return this.stat().invoke('size'); }; }
    function wrap(outer) {
      const inner = {};
      mixIn(inner);
      inner.stat = function () { return outer.find().then(() => ({ size: () => 3 })); };
      return inner;
    }
    wrap({ find: Q }).size().then(console.log);`,
  ],
  [
    'a parameter takes a method out of its object, for async.js',
    'sent',
    `const { queue } = require('async');
    const start = ({ worker }) => queue(worker);
    const mailer = { worker(mail, done) { return Promise.resolve(mail).then(text => done(null, text)); } };
    start(mailer).push('sent', (error, text) => console.log(text));`,
  ],
  [
    "the project's forEach stops at a result",
    'a\nb',
    `class Shelf { forEach(visit) { for (const book of ['a', 'b']) if (visit(book)) return; } }
    const show = books => { books.forEach(book => { Promise.resolve(book).then(title => console.log(title)); }); };
    show(new Shelf());`,
  ],
  [
    "the project's map is async",
    '2',
    `class Rows { async map(pick) { return [1, 2].map(pick); } }
    const count = db => db.query().then(rows => rows.map(row => row)).then(list => list.length);
    count({ query: async () => new Rows() }).then(console.log);`,
  ],
  [
    'a method called apply merges another handler in',
    'light',
    `const skin = { apply(target) { Object.assign(target, JSON.parse('{}'), { ['dr' + 'aw']: () => 'dark' }); } };
    class Page { draw() { return 'light'; } show() { return Promise.all([]).then(this.draw.bind(this)); } }
    const page = new Page();
    page.show().then(console.log);
    skin.apply(page);`,
  ],
  [
    'a callee enters a context',
    'nobody',
    `const storage = new (require('async_hooks').AsyncLocalStorage)();
    const logIn = name => storage.enterWith(name);
    const serve = () => Promise.all([]).then(() => { logIn('ada'); }).then(() => storage.getStore() ?? 'nobody');
    serve().then(console.log);`,
  ],
  [
    "an injector parses a function's text",
    'db',
    `const inject = fn => fn(/^function \\((\\w+)/.exec(fn.toString())[1]);
    inject(function (db) { return Promise.all([]).then(() => console.log(db)); });`,
  ],
  [
    "a handler gets its this from Bluebird's bind",
    '7',
    `${BLUEBIRD}function idOf() { return this.id; }
    const begin = () => Bluebird.resolve().bind({ id: 7 });
    const main = () => begin().then(idOf).then(id => console.log(id));
    main().catch(() => {});`,
  ],
  [
    'an async caller tells a refusal from a rejection',
    'refused',
    `const load = text => Promise.all([JSON.parse(text)]).then(([value]) => value);
    async function main() { const loading = load('{'); try { await loading; } catch { return 'failed'; } }
    main().then(console.log, () => console.log('refused'));`,
  ],
  [
    "a library's promise is awaited late",
    'late',
    `${BLUEBIRD}${LATER}const start = () => Bluebird.reject(new Error('late')).then(value => value.id);
    async function main() { const started = start(); await later(20); try { await started; } catch (error) { console.log(error.message); } }
    Bluebird.onPossiblyUnhandledRejection(() => {});
    main();`,
  ],
]);

keepsOutput(
  'then-to-await',
  [
    [
      "a try around new gets what a constructor's chain throws at once",
      'refused',
      `const read = async name => name;
    class Config {
      constructor(options) {
        this.ready = read(options.file.name).then(text => { this.text = text; }).catch(() => console.log('defaults'));
      }
    }
    try { new Config(JSON.parse('{}')); } catch { console.log('refused'); }`,
    ],
  ],
  { extract: true },
);

keepsOutput(
  'then-to-await',
  Object.entries({
    'the result of find': ['const user = [].find(Boolean);', 'send(user.email)'],
    'the result of exec': ["const match = /a/.exec('b');", 'send(match[1])'],
    'the next item of a queue': ['const job = [].shift();', 'send(job.file)'],
    'what the function reads with ?. too': ['send(order.address?.zip ?? 0);', 'send(order.address.zip)'],
    'a field that only a method sets': ['', 'this.link.send(1)'],
  }).map(([what, [setup, start]]) => [
    `a chain with a catch starts by reading ${what}`,
    'TypeError',
    `const send = async value => value;
  class Shop {
    open() { this.link = { send }; }
    async ship(order) { ${setup} return ${start}.then(value => [value]).catch(() => 'default'); }
  }
  new Shop().ship(JSON.parse('{}')).then(console.log, error => console.log(error.name));`,
  ]),
);

keepsOutput(
  'library-to-native',
  Object.entries({
    'a field': 'const box = {}; box.ready = fail(); await later(20); await Bluebird.try(() => box.ready);',
    'a parameter': 'const spin = async work => { await later(20); await work; }; await spin(fail());',
    'a list that grows': 'const all = []; all.push(fail()); await later(20); await Promise.all(all);',
    'a list that a loop takes in turn':
      'const all = ids.map(id => (id ? fail() : later(20))); for (const one of all) await one;',
    'a list with an await in it': 'await Promise.all([fail(), await later(20)]);',
    "another promise's handler": 'const work = fail(); await later(20).then(() => work);',
  }).map(([where, code]) => [
    `a promise rejects while it lies in ${where}`,
    'caught',
    `${BLUEBIRD}${LATER}const fail = () => Bluebird.delay(1).then(() => { throw new Error('no'); });
  async function main(ids) { ${code} }
  main([0, 1]).catch(() => console.log('caught'));`,
  ]),
);

keepsOutput('flatten-try', [
  [
    'the logger of an inner handler is optional',
    'failed',
    `const store = async () => { throw new Error('full'); };
    class Importer {
      constructor(options = {}) { this.logger = options.logger; }
      async run() {
        try {
          const rows = await Promise.all([]);
          try { await store(rows); } catch (error) { this.logger.warn(error); return 'partial'; }
        } catch { return 'failed'; }
        return 'done';
      }
    }
    new Importer().run().then(console.log);`,
  ],
]);

keepsOutput('library-to-native', [
  [
    '.map on each result of a function from a table',
    '[ [ 2 ] ]',
    `${BLUEBIRD}const loaders = { ids: () => Bluebird.resolve([1]) };
    const load = names => Promise.all(names.map(name => loaders[name]().map(id => id * 2)));
    load(['ids']).then(console.log).catch(console.log);`,
  ],
  [
    'a promisified function is only the default',
    '80',
    `${BLUEBIRD}const loadAsync = Bluebird.method(require('os').hostname);
    const port = (load = loadAsync) => load().get('port');
    console.log(port(() => new Map([['port', 80]])));`,
  ],
  ...Object.entries({
    'its .all link': 'const jobs = [job]; Q(jobs).all().then(() => console.log(jobs[0]))',
    'an object made beforehand':
      'const jobs = [job]; const order = { jobs }; Q.all(jobs).then(() => console.log(order.jobs[0]))',
    'a field that is destructured':
      'const order = { jobs: [job] }; const { jobs } = order; Q.all(jobs).then(() => console.log(order.jobs[0]))',
    'a field that a method returns':
      'const order = { jobs: [job], list() { return this.jobs; } }; Q.all(order.list()).then(() => console.log(order.jobs[0]))',
  }).map(([where, code]) => [
    `Q fills a list, by way of ${where}`,
    '3',
    `${Q}const job = Promise.resolve(3);\n${code}.catch(console.log);`,
  ]),
  [
    'util is required below the first promisify',
    'true',
    `${BLUEBIRD}const fs = require('fs');
    const stat = Bluebird.promisify(fs.stat);
    const util = require('util');
    stat('.').then(stats => console.log(util.format('%s', stats.isDirectory()))).catch(console.log);`,
  ],
  [
    'a promisify is an argument of what is required',
    'true',
    {
      'check.js':
        "module.exports = stat => stat('.').then(stats => console.log(stats.isDirectory())).catch(console.log);",
      'main.js': `${BLUEBIRD}const fs = require('fs');\nrequire('./check')(Bluebird.promisify(fs.stat));`,
    },
  ],
  [
    '.map on the result of an injected object',
    '[ 2 ]',
    `${BLUEBIRD}class Repo { all() { return Bluebird.resolve([1]); } }
const doubled = repo => repo.all().map(n => n * 2);
doubled(new Repo()).then(console.log);`,
  ],
  [
    "a rare method of Q's on the result of an injected object",
    "[ 'id' ]",
    `${Q}class Repo { one() { return Q({ id: 1 }); } }
const fields = repo => repo.one().keys();
fields(new Repo()).then(console.log);`,
  ],
  [
    '.map on the result of a function from a table',
    "[ 'A' ]",
    `${BLUEBIRD}const commands = { list: () => Bluebird.resolve(['a']) };
const run = name => commands[name]().map(word => word.toUpperCase());
run(process.argv[2] || 'list').then(console.log);`,
  ],
  [
    '.get in a callback that is given the promise',
    '7',
    `${BLUEBIRD}const withUser = work => work(Bluebird.resolve({ id: 7 }));
withUser(user => user.get('id')).then(console.log);`,
  ],
  [
    '.timeout in a callback that is given the promise',
    '7',
    `${BLUEBIRD}const withUser = work => work(Bluebird.resolve(7));
withUser(user => user.timeout(1000)).then(console.log);`,
  ],
  [
    '.get on each promise of a list',
    '[ [ 1 ], [ 2 ] ]',
    `${BLUEBIRD}const page = n => Bluebird.resolve({ items: [n] });
const items = numbers => Promise.all(numbers.map(page).map(one => one.get('items')));
items([1, 2]).then(console.log);`,
  ],
  [
    'Q.all fills the list in a field',
    '[ 3 ]',
    `${Q}const state = { jobs: [Promise.resolve(3)] };
Q.all(state.jobs).then(() => console.log(state.jobs), console.log);`,
  ],
  [
    "Q.all fills a caller's list",
    '[ 3 ]',
    `${Q}const settle = list => Q.all(list);
const jobs = [Promise.resolve(3)];
settle(jobs).then(() => console.log(jobs), console.log);`,
  ],
  [
    "an injected object's method throws beside a deferred",
    'no address',
    `${Q}const transport = { send() { throw new Error('no address'); } };
function send(by) {
  const deferred = Q.defer();
  by.send(deferred.resolve);
  return deferred.promise;
}
Promise.resolve().then(() => send(transport).catch(() => 'swallowed')).then(console.log, error => console.log(error.message));`,
  ],
  [
    'a promise gets its handler only in the handler of another',
    'caught',
    `${BLUEBIRD}const get = (ms, fails) => Bluebird.delay(ms).then(() => { if (fails) throw new Error('no'); });
    function page() { const user = get(30); const posts = get(1, true); return user.then(() => posts.then(String)); }
    page().catch(() => console.log('caught'));`,
  ],
  [
    'code from a string takes a method of the library by its key',
    '12',
    `${Q}function all(list) { return Q.all(list); }
    new Function('all', "return all([1, 2])['invoke']('join', '')").call(null, all).then(console.log);`,
  ],
  [
    'code from a string uses a method of the library',
    '12',
    `${Q}function all(list) { return Q.all(list); }
    new Function('all', "return all([1, 2]).invoke('join', '')").call(null, all).then(console.log);`,
  ],
  [
    "all gets a promise from the project's own filter",
    '[ 1 ]',
    `${Q}const table = { filter(db) { return db.select(); } };
    function list(db) { return Q.all(table.filter(db)); }
    list(new Proxy({}, { get: () => async () => [1] })).then(console.log, console.log);`,
  ],
  [
    "co yields the promise of the project's own map",
    '1',
    `${CO}const atlas = { async map(id) { return id; } };
    const show = co.wrap(function* () { console.log(yield atlas.map(1)); });
    show();`,
  ],
  [
    'a promise that a constructor keeps rejects before its first use',
    'failed',
    `${BLUEBIRD}class Db {
      constructor() { this.ready = new Bluebird((resolve, reject) => setTimeout(reject, 1, new Error('no'))); }
      get() { return this.ready.then(data => data.a); }
    }
    const db = new Db();
    setTimeout(() => { db.get().catch(() => console.log('failed')); }, 50);`,
  ],
  [
    'co runs a generator that a callback gives',
    'ran',
    `${CO}const within = co.wrap(function* (work) { yield work(); });
    within(function* () { console.log(yield get('ran')); });`,
  ],
  [
    'co runs a generator from a table',
    'ran',
    `${CO}const handlers = { *order() { console.log(yield get('ran')); } };
    const handle = co.wrap(function* (type) { yield handlers[type](); });
    handle('order');`,
  ],
  ...[
    ['{"1":1}', 'ids.reduce((all, id) => ({ ...all, [id]: get(id) }), {})'],
    ['{"a":1}', 'Object.assign({}, { a: get(1) })'],
    ['[1,-1]', 'ids.flatMap(id => [get(id), get(-id)])'],
    ['[1]', 'ids.map(get).reverse()'],
  ].map(([output, value]) => [
    `co waits for what is in ${value}`,
    output,
    `${CO}const show = co.wrap(function* (ids) { console.log(JSON.stringify(yield ${value})); });
    show([1]);`,
  ]),
  [
    'map waits for the promises that a class keeps in a field',
    '[ 2 ]',
    `${BLUEBIRD}class Batch {
      constructor() { this.jobs = []; }
      add(n) { this.jobs.push(Promise.resolve(n)); return this; }
      doubled() { return Bluebird.map(this.jobs, n => n * 2); }
    }
    new Batch().add(1).doubled().then(console.log, console.log);`,
  ],
  [
    'all gets a promise of a list from an object out of sight',
    '[ 1 ]',
    `${Q}function list(db) { return Q.all(db.select()); }
    list(new Proxy({}, { get: () => async () => [1] })).then(console.log, console.log);`,
  ],
  [
    "reduce hands on its seed's kind",
    '2',
    `${BLUEBIRD}const run = ids => ids.reduce((last, id) => last.then(() => id), Bluebird.resolve());
    run([1, 2]).timeout(900).then(console.log, console.log);`,
  ],
  [
    'a promise in a list is inspected',
    'true',
    `${BLUEBIRD}const jobs = [Bluebird.resolve(1)];\nconsole.log(jobs[0].isFulfilled());`,
  ],
  [
    'a promise comes through a getter',
    'true',
    `${BLUEBIRD}class App { get ready() { return Bluebird.resolve(1); } }\nconsole.log(new App().ready.isFulfilled());`,
  ],
  [
    'a method comes through a class factory',
    '2',
    `${BLUEBIRD}const define = methods => { function Made() {} Made.prototype = methods; return Made; };
    const Job = define({ run() { return Bluebird.resolve(2); } });
    new Job().run().bind({}).then(n => console.log(n)).catch(console.log);`,
  ],
  [
    'a rejection comes while another promise is awaited',
    'caught',
    `${Q}${LATER}async function main() {
      const slow = Q(later(60));
      const quick = Q(later(1, true));
      try { await slow; await quick; } catch { console.log('caught'); }
    }
    main();`,
  ],
  [
    'the first of two handlers throws',
    'alive',
    `${Q}const save = done => { Q.all([1]).then(() => done(), () => {}); };
    save(() => { throw new Error('no'); });
    setTimeout(() => console.log('alive'), 20);`,
  ],
  [
    'code around a deferred throws into a try',
    'thrown',
    `${Q}function load(options) { const done = Q.defer(); done.resolve(options.id); return done.promise; }
    try { load(null).then(null, () => console.log('rejected')); } catch { console.log('thrown'); }`,
  ],
  [
    'a list is a Set',
    '[ 2 ]',
    `${BLUEBIRD}const double = ids => Bluebird.map(ids, id => id * 2);\ndouble(new Set([1])).then(console.log).catch(console.log);`,
  ],
  [
    'a caller passes a list of promises',
    '[ 2 ]',
    `${BLUEBIRD}const double = ids => Bluebird.map(ids, id => id * 2);\ndouble([Promise.resolve(1)]).then(console.log).catch(console.log);`,
  ],
  [
    'a filter is a predicate with a capital',
    'handled',
    `${BLUEBIRD}function ClientError(error) { return error.code === 400; }
    Bluebird.reject({ code: 400 }).catch(ClientError, () => 'handled').then(console.log).catch(console.log);`,
  ],
  [
    "Node's promisify has a form of its own for exec",
    'string',
    `${BLUEBIRD}const { exec: shell } = require('child_process');
    Bluebird.promisify(shell)('echo hi').then(out => console.log(typeof out)).catch(console.log);`,
  ],
  [
    'co is given a filtered list',
    '[ 1, 2 ]',
    `${CO}co(function* () { return yield [1, 2].map(n => get(n)).filter(Boolean); }).then(console.log);`,
  ],
  [
    'co is given a generator method',
    '1',
    `${CO}const find = co.wrap(function* (store) { return yield store.lookUp(1); });
    find({ *lookUp(id) { return yield get(id); } }).then(console.log);`,
  ],
  [
    'Q tests for its own promise',
    'true',
    `${Q}const start = () => Q.resolve(1);
    const isBusy = value => Q.isPromise(value);
    console.log(isBusy(start()));`,
  ],
  [
    'a list gets a hole',
    'a-b',
    `${BLUEBIRD}const seats = ['a', 'x'];
    delete seats[1];
    Bluebird.map(seats, seat => seat || 'b').then(all => console.log(all.join('-')), () => {});`,
  ],
  [
    'a list gets a promise by its index',
    '2-4',
    `${BLUEBIRD}const sizes = [1, 0];
    sizes[1] = Promise.resolve(2);
    Bluebird.map(sizes, size => size * 2).then(all => console.log(all.join('-')), () => {});`,
  ],
  [
    'a variable is set before a deferred call, and another after it',
    'before\nbefore',
    `${Q}const show = text => console.log(text);
    function once() { var text; text = 'before'; return Q.fcall(show, text); }
    function twice() { var text = 'before', shown = Q.fcall(show, text); text = 'after'; return shown; }
    Promise.all([once(), twice(), new Q()]).catch(() => {});`,
  ],
  [
    'try starts its block at once',
    'started\nwent on',
    `${BLUEBIRD}const start = () => Bluebird.try(() => { console.log('started'); });
    start().catch(() => {});
    console.log('went on');`,
  ],
]);

keepsOutput('try-to-catch', [
  [
    'finally closes what was never opened',
    'done',
    `const open = async () => { throw new Error('no'); };
    async function main() {
      let handle;
      try { handle = await open(); } catch {} finally { try { await handle.close(); } catch {} }
      console.log('done');
    }
    main();`,
  ],
  [
    'a client is closed before it was opened',
    'ignored',
    `class Client {
      async open(pool) { this.conn = await pool.connect(); }
      async close() { try { await this.conn.close(); } catch { console.log('ignored'); } }
    }
    new Client().close();`,
  ],
  [
    "a parameter's find throws at once",
    'anon',
    `class Repo { find(id) { if (!id) throw new Error('no id'); return Promise.resolve(id); } }
    async function name(repo) { try { return await repo.find(''); } catch { return 'anon'; } }
    name(new Repo()).then(console.log);`,
  ],
  [
    'an override throws at once',
    'default',
    `class Base { async read() { return 1; } async get() { try { return await this.read(); } catch { return 'default'; } } }
    class Strict extends Base { read() { throw new Error('no'); } }
    new Strict().get().then(console.log);`,
  ],
  [
    'an argument is read from a proxy',
    'no PORT',
    `const env = new Proxy({}, { get(_, name) { throw new Error('no ' + name); } });
    const listen = async port => port;
    async function main() { try { return await listen(env.PORT); } catch (error) { return error.message; } }
    main().then(console.log);`,
  ],
  [
    'the receiver is set only at times',
    'TypeError',
    `class App {
      constructor(isCached) { if (isCached) this.cache = { async flush() {} }; }
      async stop() { try { await this.cache.flush(); } catch (error) { console.log(error.name); } }
    }
    new App(false).stop();`,
  ],
]);

keepsOutput('try-to-tuple', [
  [
    'a setter refuses the awaited value',
    'refused',
    `class Order {
      set status(value) { throw new Error(value); }
      async refresh() { try { this.status = await load(); } catch (error) { console.log(error.message); } }
    }
    async function load() { return 'refused'; }
    new Order().refresh();`,
  ],
  [
    'the handler expects a rejection with no reason',
    'dismissed',
    `const ask = () => Promise.reject();
    async function main() { try { await ask(); } catch (error) { if (!error) console.log('dismissed'); } }
    main();`,
  ],
]);

keepsOutput('await-to-then', [
  [
    "a loop follows the changes to a Map's values",
    '1\n3',
    `const all = new Map([['a', 1], ['b', 2]]);
    async function send(n) { console.log(n); all.delete('b'); all.set('c', 3); }
    async function main() { await null; for (const n of all.values()) await send(n); }
    main();`,
  ],
  [
    'a loop fails over an instance whose iterator cleans up',
    'closed',
    `class Cursor { *[Symbol.iterator]() { try { yield 1; } finally { console.log('closed'); } } }
    async function main() { const cursor = new Cursor(); for (const row of cursor) await Promise.reject(row); }
    main().catch(() => {});`,
  ],
  [
    'a loop is left over a generator method',
    'closed',
    `async function first(table) { for (const row of table.rows()) { const found = await row; if (found) return found; } }
    first({ *rows() { try { yield 1; yield 2; } finally { console.log('closed'); } } });`,
  ],
  [
    'a switch reads a getter',
    'b',
    `const queue = { items: ['b'], get next() { return this.items.shift(); } };
    async function main() { switch (queue.next) { case 'a': await 1; break; case 'b': console.log('b'); } }
    main();`,
  ],
  [
    'async.js gets its steps from a table',
    'one',
    `const steps = { first: async () => { await null; return 'one'; } };
    require('async').series(['first'].map(name => steps[name]), (error, [text]) => console.log(text));`,
  ],
  [
    'the class of async functions is taken from one',
    'false',
    `const Async = Object.getPrototypeOf(async () => {}).constructor;
    console.log(function () {} instanceof Async);`,
  ],
  [
    'a list is made text before an await',
    'a: 1',
    `const describe = async items => \`\${items}: \${await 1}\`;
    const cart = ['a'];
    describe(cart).then(console.log);
    cart.push('b');`,
  ],
]);

keepsOutput('add-missing-catch', [
  [
    "the project's own router has a next that takes no error",
    'refused',
    `class App {
      constructor() { this.stack = []; }
      use(step) { this.stack.push(step); }
      handle(req, res) {
        const next = () => { const step = this.stack.shift(); return step(req, res, next); };
        next().catch(() => res.end('refused'));
      }
    }
    const app = new App();
    app.use(async (req, res, next) => { req.user = await Promise.reject(new Error('no')); return next(); });
    app.use((req, res) => res.end('secret'));
    app.handle({}, { end: console.log });`,
  ],
  ...[
    "({ ...logger, write() { console.log('plain'); } }).info();",
    "Object.assign(Object.create(logger), { write() { console.log('plain'); } }).info();",
    "for (const key of ['write']) logger[key] = () => console.log('plain');\nlogger.info();",
  ].map((use) => [
    `an async method is replaced: ${use}`,
    'plain',
    `const logger = { async write() { await fetch(); }, info() { this.write(); } };\n${use}`,
  ]),
  [
    'a mixin replaces an inherited async method',
    'plain',
    `class Logger { async write() { await fetch(); } info() { this.write(); } }
    class Quiet extends Logger {}
    const plain = { write() { console.log('plain'); } };
    Object.assign(Quiet.prototype, plain);
    new Quiet().info();`,
  ],
  [
    'options replace an async default',
    'custom',
    `const defaults = { async notify() { await fetch('a'); } };
    function run(options) { const all = { ...defaults, ...options }; all.notify(); }
    run({ notify() { console.log('custom'); } });`,
  ],
  [
    "the project's emitter chains its listeners",
    'refused',
    {
      'bus.js': `const all = [];
      exports.on = (name, listener) => { all.push(listener); };
      exports.emit = () => all.reduce((last, listener) => last.then(listener), Promise.resolve());`,
      'main.js': `const bus = require('./bus');
      bus.on('save', async () => { await Promise.reject(new Error('veto')); });
      bus.emit().then(() => console.log('saved'), () => console.log('refused'));`,
    },
  ],
  [
    "an emitter's listeners are awaited",
    'refused',
    `const bus = new (require('events'))();
    bus.on('save', async () => { await Promise.reject(new Error('veto')); });
    async function emit() { for (const listener of bus.listeners('save')) await listener(); }
    emit().then(() => console.log('saved'), () => console.log('refused'));`,
  ],
  [
    'a method is replaced by a computed name',
    'done',
    `class Log { async flush() { await fetchPage(); } write() { this.flush(); console.log('done'); } }
    function mute(object, name) { object[name] = () => {}; return object; }
    mute(new Log(), process.argv[2] ?? 'flush').write();`,
  ],
  [
    'all emitters capture rejections',
    'captured',
    `const Emitter = require('events');
    Emitter.captureRejections = true;
    const jobs = new Emitter();
    jobs.on('error', () => console.log('captured'));
    jobs.on('job', async () => { await Promise.reject(new Error('no')); });
    jobs.emit('job');`,
  ],
]);

keepsOutput('callback-to-await', [
  [
    'a second listener runs after an answer that came at once',
    'body,footer',
    `const fs = require('fs');
    const page = new (require('events'))();
    const out = [];
    function get(name, cb) {
      if (name === 'known') return cb(null, 'body');
      fs.readFile(name, 'utf8', (error, text) => { if (error) return cb(error); cb(null, text); });
    }
    page.on('render', name => { get(name, (error, text) => { if (error) throw error; out.push(text); }); });
    page.on('render', () => { out.push('footer'); });
    page.emit('render', 'known');
    setTimeout(() => console.log(out.join()), 20);`,
  ],
  [
    'a function is loaded only at times',
    'no',
    {
      'locate.js': 'module.exports = callback => { setImmediate(callback); };',
      'main.js': `if (process.argv[2]) var locate = require('./locate');
      function look() { locate(error => { if (error) return console.log('failed'); console.log('found'); }); }
      if (process.argv[2]) setImmediate(look);
      console.log('no');`,
    },
  ],
  [
    'an argument fails before a call whose error is handled',
    'TypeError',
    `const fs = require('fs');
    function exists(file, callback) { fs.stat(file.path, error => { if (error) return callback(null, false); callback(null, true); }); }
    const check = file => new Promise((resolve, reject) => exists(file, (error, found) => (error ? reject(error) : resolve(found))));
    check(null).then(console.log, error => console.log(error.name));`,
  ],
  [
    'the result has a then of its own',
    'function',
    `const fs = require('fs');
    function rule(callback) { fs.stat('.', error => { if (error) return callback(error); callback(null, { then() {} }); }); }
    rule((error, made) => console.log(typeof made.then));`,
  ],
]);

keepsOutput('callback-to-await,library-to-native', [
  [
    'a function gives a result beside its error',
    'null 0',
    `const fs = require('fs');
    function list(folder, callback) {
      fs.readdir(folder, (error, names) => { if (error) return callback(error, []); callback(null, names); });
    }
    function count(folder, callback) {
      list(folder, (error, names) => { if (error) console.error(error.code); callback(null, names.length); });
    }
    count('missing', (error, size) => { console.log(error, size); });`,
  ],
  [
    'util is required below the place of a new promisified constant',
    'true',
    `const { stat } = require('fs');
    const isFolder = name => new Promise((resolve, reject) => {
      stat(name, (error, stats) => { if (error) return reject(error); resolve(stats.isDirectory()); });
    });
    const util = require('util');
    isFolder('.').then(answer => console.log(util.format('%s', answer)));`,
  ],
  [
    'a thunk is yielded',
    'true',
    `${CO}const fs = require('fs');
    co(function* () { const stats = yield done => fs.stat('.', done); console.log(stats.isDirectory()); });`,
  ],
  [
    'a function that keeps its callback is promisified',
    'true',
    `${Q}const fs = require('fs');
    function look(name, callback) { fs.stat(name, (error, stats) => { if (error) return callback(error); callback(null, stats); }); }
    Q.nfcall(look, '.').then(stats => console.log(stats.isDirectory())).catch(() => {});`,
  ],
]);

test('a chain that resolves a deferred also rejects it', () => {
  const program = (link) =>
    `${Q}function copy() {\n  const done = Q.defer();\n  read().then(() => done.resolve())${link};\n  return done.promise;\n}\n`;
  expect(transformProject({ 'a.js': program('') }, { transforms: ['add-missing-catch'] }).files['a.js']).toBe(
    program('.catch(done.reject)'),
  );
});

test('--floating iife leaves what the head throws to the try around it', () => {
  const before = {
    'main.js': `const save = async value => value;
    try { save(JSON.parse('{')).then(id => console.log(id)).catch(() => console.log('lost')); } catch { console.log('bad'); }`,
  };
  const { files } = transformProject(before, { transforms: ['then-to-await'], floating: 'iife' });
  expect([files['main.js'].includes('.then('), outputOf(before), outputOf(files)]).toEqual([false, 'bad', 'bad']);
});

test('a wrapped generator that is called at the start of a statement gets parentheses', () => {
  const before = { 'a.js': `${CO}co.wrap(function* (id) { yield get(id); })(1);\n` };
  expect(transformProject(before, { transforms: ['library-to-native'] }).files['a.js']).toContain(
    '(async function (id) { await get(id); })(1);',
  );
});

describe('add-missing-catch leaves nothing waiting', () => {
  const FAIL = "const read = async () => { throw new Error('no'); };\n";
  const mended = (code) => transformProject({ 'main.js': FAIL + code }, { transforms: ['add-missing-catch'] });

  test.each([
    [
      'a Node-style callback',
      'no',
      'function load(done) { read().then(data => done(null, data)); }\nload(error => console.log(error.message));',
    ],
    [
      'a stream',
      'no',
      `const sink = new (require('stream').Writable)({ write(chunk, encoding, cb) { read().then(() => cb()); } });
      sink.on('error', error => console.log(error.message)).write('a');`,
    ],
    [
      'a stream that calls its callback next',
      'no',
      `const sink = new (require('stream').Writable)({ write(chunk, encoding, next) { read().then(() => next()); } });
      sink.on('error', error => console.log(error.message)).write('a');`,
    ],
    [
      'the status of a script',
      'exit 1',
      "require('fs');\nasync function main() { read(); }\nmain().catch(() => process.exit(2));",
    ],
    [
      'a promise that a callback resolves',
      'no',
      `new Promise(resolve => { [1].forEach(async () => { await read(); resolve(); }); }).catch(error => console.log(error.message));`,
    ],
    [
      'a process that was to exit',
      'exit 1',
      "setTimeout(() => console.log('alive'), 200);\nexports.stop = () => setTimeout(async () => { await read(); process.exit(0); });\nexports.stop();",
    ],
  ])('%s', (_, output, code) => {
    const { files } = mended(code);
    expect([files['main.js'] === FAIL + code, outputOf(files)]).toEqual([false, output]);
  });

  test('a request with no next in sight is a skip', () => {
    const { sites } = mended("require('http').createServer((req, res) => { read().then(data => res.end(data)); });");
    expect(sites.map(({ reason }) => reason)).toEqual(['handler-shadowed']);
  });
});

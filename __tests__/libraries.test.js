// What is known of async.js, Fastify and Express, against the real packages.
import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import { expect, test } from 'vitest';
import { project, ROOT } from './support/project.js';

/** Runs main.js before and after `transform`. */
function beforeAndAfter(transform, dependencies, files) {
  const folder = project({ 'package.json': JSON.stringify({ private: true, dependencies }), ...files });
  fs.mkdirSync(folder.at('node_modules'));
  for (const [name, range] of Object.entries(dependencies)) {
    const installed = name === 'express' && range.startsWith('^5') ? 'express5' : name;
    fs.symlinkSync(path.join(ROOT, 'node_modules', installed), folder.at(`node_modules/${name}`));
  }
  const run = () =>
    execFileSync(process.execPath, ['main.js'], { cwd: folder.root, encoding: 'utf8', timeout: 30_000 }).trim();
  const before = run();
  const report = JSON.parse(folder.run([transform, '.', '--ignore', 'main.js', '--format', 'json']).stdout);
  return [
    before,
    run(),
    report.files.flatMap(({ sites }) => sites.map(({ reason, status }) => reason ?? status)).join(),
  ];
}

test('async.js still waits for an async iteratee', () => {
  expect(
    beforeAndAfter(
      'await-to-then',
      { async: '3' },
      {
        'tasks.js': 'exports.double = async n => 2 * (await n);\nexports.other = async n => await n;\n',
        'main.js': "require('async').map([1, 2], require('./tasks').double, (error, all) => console.log(all.join()));",
      },
    ),
  ).toEqual(['2,4', '2,4', 'no-chain-form,rewritten']);
});

test('async.js still gives a task its callback', () => {
  expect(
    beforeAndAfter(
      'then-to-await',
      { async: '3' },
      {
        'tasks.js': 'exports.first = finish => Promise.resolve(1).then(one => finish(null, one));\n',
        'main.js':
          "require('async').auto({ first: require('./tasks').first }, (error, all) => console.log(all.first));",
      },
    ),
  ).toEqual(['1', '1', 'must-stay-sync']);
});

test('Fastify still loads a plugin, and waits for a late reply', () => {
  expect(
    beforeAndAfter(
      'then-to-await',
      { fastify: '5' },
      {
        'plugin.js': `module.exports = (app, options, ready) => {
  app.get('/', (req, res) => {
    Promise.resolve('late').then(text => void setTimeout(() => res.send(text), 5));
  });
  Promise.resolve().then(() => ready());
};
`,
        'main.js':
          "require('fastify')().register(require('./plugin')).inject('/').then(({ body }) => console.log(body));",
      },
    ),
  ).toEqual(['late', 'late', 'floating-chain,must-stay-sync']);
});

const SERVER = `process.on('unhandledRejection', () => process.exit(console.log('lost')));
const app = require('express')().set('env', 'test').get('/', require('./route'));
const server = app.listen(0, '127.0.0.1', async () => process.exit(console.log((await fetch('http://127.0.0.1:' + server.address().port)).status)));
`;
const ASYNC_ROUTE = "module.exports = async (req, res) => {\n  res.json(await fetch('no address'));\n};\n";
const CHAIN_ROUTE = "module.exports = (req, res) => {\n  fetch('no address').then(reply => res.json(reply));\n};\n";

test.each([
  ['an async route', '^4.0.0', ASYNC_ROUTE, ['lost', '500', 'rewritten']],
  ['a chain', '^4.0.0', CHAIN_ROUTE, ['lost', '500', 'rewritten']],
  ['an async route', '^5.0.0', ASYNC_ROUTE, ['500', '500', '']],
  ['a chain', '^5.0.0', CHAIN_ROUTE, ['lost', '500', 'rewritten']],
])('%s that fails under Express %s is answered', (_, express, route, expected) => {
  expect(beforeAndAfter('add-missing-catch', { express }, { 'route.js': route, 'main.js': SERVER })).toEqual(expected);
});

test("asCallback still answers before the caller's own handler, on a promise that stays Bluebird's", () => {
  const [before, after, sites] = beforeAndAfter(
    'library-to-native',
    { bluebird: '3' },
    {
      'find.js': `const Bluebird = require('bluebird');
exports.find = function (id, callback) {
  return Bluebird.resolve(id).timeout(1000).asCallback(callback);
};
`,
      'main.js': "require('./find').find(1, () => console.log('callback')).then(() => console.log('then'));",
    },
  );
  expect([before, after]).toEqual(['callback\nthen', 'callback\nthen']);
  expect(sites).toContain('rewritten');
});

test("a callbackified function of the project is not taken for Node's of the same name", () => {
  const [before, after, sites] = beforeAndAfter(
    'library-to-native',
    { q: '1' },
    {
      'store.js': "exports.read = require('util').callbackify(async id => `row ${id}`);\n",
      'rows.js': `const Q = require('q');
const store = require('./store');
exports.both = () => Promise.all([Q.nfcall(store.read, 1), Q.ninvoke(store, 'read', 2)]);
`,
      'main.js': "require('./rows').both().then(rows => console.log(rows.join()), console.log);",
    },
  );
  expect([before, after, sites]).toEqual(['row 1,row 2', 'row 1,row 2', 'rewritten,rewritten,rewritten']);
});

test.each([
  ['bluebird', 'Lib.reject().asCallback(callback)', 'failed'],
  ['q', "Lib.nfcall(mailer.send.bind(mailer), 'hi').then(() => callback(), callback)", 'sent'],
])('with %s, %s gives what it gave', (library, code, outcome) => {
  const [before, after, sites] = beforeAndAfter(
    'library-to-native',
    { [library]: '*' },
    {
      'mailer.js': 'exports.send = (text, callback) => setImmediate(callback);\n',
      'run.js': `const Lib = require('${library}');
const mailer = require('./mailer');
module.exports = callback => {
  ${code};
};
`,
      'main.js': "require('./run')(error => console.log(error ? 'failed' : 'sent'));",
    },
  );
  expect([before, after]).toEqual([outcome, outcome]);
  expect(sites).not.toBe('');
});

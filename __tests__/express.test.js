import { once } from 'node:events';
import { setImmediate as nextTurn } from 'node:timers/promises';
import express from 'express';
import { expect, onTestFinished, test } from 'vitest';
import { transformSource } from '../dist/index.js';

const ROUTES = `
app.get('/report', async (req, res) => {
  res.json(await loadReport());
});
`;

/** Serves `routes` on loopback, and requests the report, whose loading fails. */
async function request(routes) {
  const app = express().set('env', 'test');
  let response;
  let onLoad;
  const loading = new Promise((resolve) => (onLoad = resolve));
  app.use((req, res, next) => {
    response = res;
    next();
  });
  new Function('app', 'loadReport', routes)(app, () => (onLoad(), Promise.reject(new Error('database is down'))));
  const server = app.listen(0, '127.0.0.1');
  await once(server, 'listening');
  const lost = [];
  const onLost = (error) => lost.push(error.message);
  process.on('unhandledRejection', onLost);
  onTestFinished(() => {
    process.off('unhandledRejection', onLost);
    server.close().closeAllConnections();
  });
  const status = fetch(`http://127.0.0.1:${server.address().port}/report`).then(
    (answer) => answer.status,
    () => 'cut off',
  );
  await loading;
  for (let turn = 0; turn < 20; turn++) await nextTurn();
  return { status, lost, isAnswered: response.writableEnded };
}

test('a failing Express 4 route hangs', async () => {
  expect(await request(ROUTES)).toMatchObject({ isAnswered: false, lost: ['database is down'] });
});

test('after add-missing-catch it answers 500', async () => {
  const { status, lost } = await request(transformSource(ROUTES, { transforms: ['add-missing-catch'] }).code);
  expect([await status, lost]).toEqual([500, []]);
});

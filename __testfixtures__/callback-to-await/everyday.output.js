const assert = require('assert');
const fs = require('fs');
const Bluebird = require('bluebird');

async function readRecord(name) {
  const text = await fs.promises.readFile(name, 'utf8');
  // An empty file is an error too.
  const record = JSON.parse(text);
  return record;
}

async function listIds(folder) {
  const names = await fs.promises.readdir(folder);
  return names.map(name => name.slice(0, -5));
}

it('reads the first record', async () => {
  const ids = await listIds('records');
  await readRecord(ids[0]);
});

it('counts', async () => {
  await Bluebird.resolve(1).then(count => assert.equal(count, 1));
});

it('refuses', async () => {
  await Bluebird.reject(new Error('no')).then(() => {
    assert.fail('it went through');
  }).catch(error => {
    assert.equal(error.message, 'no');
  });
});

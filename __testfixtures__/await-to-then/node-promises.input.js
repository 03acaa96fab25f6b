const assert = require('node:assert');
const { promisify } = require('node:util');

const pause = promisify(setTimeout);

async function refuses(work) {
  await assert.rejects(work);
  return 'refused';
}

async function wait() {
  await pause(1);
  return 'waited';
}

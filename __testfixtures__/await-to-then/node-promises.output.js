const assert = require('node:assert');
const { promisify } = require('node:util');

const pause = promisify(setTimeout);

function refuses(work) {
  return assert.rejects(work).then(() => 'refused');
}

function wait() {
  return pause(1).then(() => 'waited');
}

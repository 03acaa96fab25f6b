const { exec } = require('child_process');
const zlib = require('zlib');
const { callbackify, promisify } = require('node:util');
const execAsync = promisify(exec);
const zlibGzip = promisify(zlib.gzip);

async function revisionAsync(folder) {
  const { stdout } = await execAsync('git rev-parse HEAD', { cwd: folder });
  return zlibGzip(stdout);
}
const revision = callbackify(revisionAsync);

function twice(callback) {
  zlib.gzip('text', function (err) {
    if (err) callback(err);
    callback();
  });
}

module.exports = { revision, twice };

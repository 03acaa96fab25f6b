const { exec } = require('child_process');
const rimraf = require('rimraf');
const { callbackify, promisify } = require('node:util');
const execAsync = promisify(exec);
const rimrafAsync = promisify(rimraf);

async function revisionAsync(folder) {
  const { stdout } = await execAsync('git rev-parse HEAD', { cwd: folder });
  await rimrafAsync(folder);
  return stdout.trim();
}
const revision = callbackify(revisionAsync);

function twice(callback) {
  rimraf('build', function (err) {
    if (err) callback(err);
    callback();
  });
}

module.exports = { revision, twice };

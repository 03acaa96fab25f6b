const { exec } = require('child_process');
const rimraf = require('rimraf');

function revision(folder, callback) {
  exec('git rev-parse HEAD', { cwd: folder }, function (err, stdout) {
    if (err) return callback(err);
    rimraf(folder, function (err) {
      if (err) return callback(err);
      callback(null, stdout.trim());
    });
  });
}

function twice(callback) {
  rimraf('build', function (err) {
    if (err) callback(err);
    callback();
  });
}

module.exports = { revision, twice };

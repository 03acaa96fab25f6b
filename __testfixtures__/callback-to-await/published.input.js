const { exec } = require('child_process');
const zlib = require('zlib');

function revision(folder, callback) {
  exec('git rev-parse HEAD', { cwd: folder }, function (err, stdout) {
    if (err) return callback(err);
    zlib.gzip(stdout, function (err, packed) {
      if (err) return callback(err);
      callback(null, packed);
    });
  });
}

function twice(callback) {
  zlib.gzip('text', function (err) {
    if (err) callback(err);
    callback();
  });
}

module.exports = { revision, twice };

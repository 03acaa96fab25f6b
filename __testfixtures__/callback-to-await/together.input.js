const fs = require('fs');

function readBoth(name, callback) {
  fs.readFile(name, (error, text) => {
    if (error) return callback(error);
    // The first file names the second.
    fs.readFile(text, (error, text) => {
      if (error && flip('optional')) return callback(null, '');
      callback(error, text);
    });
  });
}

function main() {
  return new Promise((resolve, reject) => {
    readBoth('index', (error, text) => (error ? reject(error) : resolve(text)));
  });
}

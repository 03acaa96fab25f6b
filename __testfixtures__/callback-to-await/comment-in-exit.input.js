const fs = require('fs');

function fill(name, callback) {
  fs.readFile(name, (error, text) => {
    if (error) return callback(error);
    if (text.length > 0) {
      // It has been filled before.
      callback();
    } else {
      fs.writeFile(name, 'first line', callback);
    }
  });
}

module.exports = { fill };

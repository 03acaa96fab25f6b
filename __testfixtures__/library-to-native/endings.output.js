const fs = require('fs');

function stamp(callback) {
  Promise.resolve().then(() => fs.promises.writeFile('stamp', ''))
    .then(() => fx('stamped')).then(result => callback(null, result), callback);
}
stamp(error => fx(error));
Promise.resolve(op('audit'))
  .then(entry => fx(entry));

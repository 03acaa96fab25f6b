const Q = require('q');
const fs = require('fs');

function stamp(callback) {
  Q.nfcall(fs.writeFile, 'stamp', '')
    .then(() => fx('stamped'))
    .nodeify(callback);
}
stamp(error => fx(error));
Q(op('audit'))
  .then(entry => fx(entry))
  .done();

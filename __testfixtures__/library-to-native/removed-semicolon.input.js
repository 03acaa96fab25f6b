const options = {}
const co = require('co');

[1, 2].forEach(n => fx(n, options));
const main = co.wrap(function* () {
  return yield op('a');
});

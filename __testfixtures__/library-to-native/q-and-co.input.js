var Q = require('q');
var co = require('co');

function pause() {
  var deferred = Q.defer();
  setTimeout(function () {
    deferred.resolve('awake');
  });
  return deferred.promise;
}

var both = co.wrap(function* (first) {
  return yield [op('left', first), op('right')];
});

async function main() {
  return await Q(pause())
    .then(both)
    .fail(function () {
      return 'neither';
    })
    .fin(function () {
      fx('over');
    });
}

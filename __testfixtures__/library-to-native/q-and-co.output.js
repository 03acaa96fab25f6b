function pause() {
  return new Promise(resolve => {
    setTimeout(function () {
      resolve('awake');
    });
  });
}

var both = async function (first) {
  return await Promise.all([op('left', first), op('right')]);
};

async function main() {
  return await Promise.resolve(pause())
    .then(both)
    .catch(function () {
      return 'neither';
    })
    .finally(function () {
      fx('over');
    });
}

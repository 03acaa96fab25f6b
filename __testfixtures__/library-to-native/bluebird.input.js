const Bluebird = require('bluebird');

const store = { read: (key, done) => op('read', key).then(value => done(null, value), () => done(null, '')) };
const read = Bluebird.promisify(store.read);

function summary() {
  return Bluebird.all([read('name'), op('count', 2)])
    .spread((name, count) => `${name}: ${count}`)
    .tap(line => fx('made', line))
    .catch({ message: 'count' }, () => 'unknown');
}

async function main() {
  const line = await summary();
  await Bluebird.each(['log', 'mail'], channel => op(channel, line));
}

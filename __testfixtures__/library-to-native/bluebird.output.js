const { promisify } = require('node:util');

const store = { read: (key, done) => op('read', key).then(value => done(null, value), () => done(null, '')) };
const read = promisify(store.read);

function summary() {
  return Promise.all([read('name'), op('count', 2)])
    .then(([name, count]) => `${name}: ${count}`)
    .then(async line => {
      await fx('made', line);
      return line;
    })
    .catch(error => {
      if (!error || error.message !== 'count') throw error;
      return 'unknown';
    });
}

async function main() {
  const line = await summary();
  for (const channel of ['log', 'mail']) {
    await op(channel, line);
  }
}

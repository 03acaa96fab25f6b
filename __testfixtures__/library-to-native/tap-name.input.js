const Bluebird = require('bluebird');

async function main() {
  const value = 'saved';
  await Bluebird.resolve(op('save')).tap(() => {
    fx('log', value);
  });
}

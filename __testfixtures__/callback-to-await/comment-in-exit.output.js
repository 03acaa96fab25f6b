const fs = require('fs');
const { callbackify } = require('node:util');

async function fillAsync(name) {
  const text = await fs.promises.readFile(name);
  if (text.length > 0) {
    // It has been filled before.
  } else {
    return fs.promises.writeFile(name, 'first line');
  }
}
const fill = callbackify(fillAsync);

module.exports = { fill };

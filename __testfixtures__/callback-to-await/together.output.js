const fs = require('fs');

async function readBoth(name) {
  const text = await fs.promises.readFile(name);
  // The first file names the second.
  try {
    return await fs.promises.readFile(text);
  } catch (error) {
    if (flip('optional')) return '';
    throw error;
  }
}

function main() {
  return readBoth('index');
}

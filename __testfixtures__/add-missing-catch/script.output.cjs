const { readFile } = require('node:fs/promises');

readFile('a.txt').then(text => console.log(text)).catch(error => {
  console.error(error);
  process.exitCode = 1;
});
['b.txt'].forEach(async name => {
  try {
    console.log(await readFile(name));
  } catch (error) {
    console.error(error);
    process.exitCode = 1;
  }
});

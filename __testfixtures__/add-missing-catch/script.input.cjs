const { readFile } = require('node:fs/promises');

readFile('a.txt').then(text => console.log(text));
['b.txt'].forEach(async name => console.log(await readFile(name)));

const Bluebird = require('bluebird');
const fs = Bluebird.promisifyAll(require('fs'));

exports.upload = files => Bluebird.map(files, file => put(file), { concurrency: 2 });
exports.first = () => Bluebird.resolve(fs.readFileAsync('a'));

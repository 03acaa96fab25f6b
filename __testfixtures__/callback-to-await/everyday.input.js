const assert = require('assert');
const fs = require('fs');
const Bluebird = require('bluebird');

function readRecord(name, callback) {
  fs.readFile(name, 'utf8', (error, text) => {
    if (error) return callback(error);
    let record;
    try {
      // An empty file is an error too.
      record = JSON.parse(text);
    } catch (failure) {
      return callback(failure);
    }
    callback(null, record);
  });
}

function listIds(folder, callback) {
  fs.readdir(folder, (error, names) => {
    if (error) return callback(error);
    callback(null, names.map(name => name.slice(0, -5)));
  });
}

it('reads the first record', done => {
  listIds('records', (error, ids) => {
    if (error) return done(error);
    readRecord(ids[0], done);
  });
});

it('counts', done => {
  Bluebird.resolve(1).then(count => assert.equal(count, 1)).asCallback(done);
});

it('refuses', done => {
  Bluebird.reject(new Error('no')).then(() => {
    assert.fail('it went through');
  }).catch(error => {
    assert.equal(error.message, 'no');
    done();
  }).done();
});

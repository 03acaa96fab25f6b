const express = require('express');

const app = express();

app.get('/notes', (req, res, next) => {
  try {
    if (!req.user) return next();
    return fetch(req.query.url).then(response => {
      res.json(response);
    });
  } catch (error) {
    return Promise.reject(error);
  }
});

// A query runs only when something calls its `then`.
app.get('/count', (req, res) => {
  try {
    if (!req.user) return Promise.resolve(query);
    return fetch(req.query.url).then(response => {
      res.json(response);
    });
  } catch (error) {
    return Promise.reject(error);
  }
});

const reply = { json: () => Promise.resolve('ok') };

test('cleans up', () => {
  return new Promise(resolve => {
    prepare(JSON.parse(text));
    resolve(fetch(url));
  }).finally(() => {
    cleanUp();
  });
});

const express = require('express');

const app = express();

app.get('/notes', async (req, res, next) => {
  if (!req.user) return next();
  res.json(await fetch(req.query.url));
});

// A query runs only when something calls its `then`.
app.get('/count', async (req, res) => {
  if (!req.user) return query;
  res.json(await fetch(req.query.url));
});

const reply = { json: async () => 'ok' };

test('cleans up', async () => {
  try {
    prepare(JSON.parse(text));
    await fetch(url);
  } finally {
    cleanUp();
  }
});

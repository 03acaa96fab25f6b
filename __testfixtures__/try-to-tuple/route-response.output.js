const express = require('express');

const app = express();

app.get('/search', async (req, res, next) => {
  try {
    const results = await search(req.query.text);
    return res.json(await rank(results));
  } catch (error) {
    return next(error);
  }
});

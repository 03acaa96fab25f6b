'use strict';

const { to } = require('await-to-js');

exports.load = async (url, body) => {
  const [fetchError] = await to(fetch(url));
  if (fetchError) {
    return null;
  }
  try { await fetch(url, encode(body)); } catch (error) { return null; }
};

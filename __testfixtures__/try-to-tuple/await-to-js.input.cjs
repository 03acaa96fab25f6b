'use strict';

exports.load = async (url, body) => {
  try { await fetch(url); } catch (error) { return null; }
  try { await fetch(url, encode(body)); } catch (error) { return null; }
};

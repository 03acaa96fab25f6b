import express from 'express';
import { useState } from 'react';

express().get('/', async (req, res) => {
  res.send('home');
});

express().get('/config', async (req, res) => {
  res.send(JSON.parse(req.query.text));
});

export function usePull() {
  const [pull, setPull] = useState(0);
  window.addEventListener('touchmove', async event => {
    setPull(event.screenY);
  });
  return pull;
}

import express from 'express';
import { safely } from './safely.js';

const app = express();

async function warmUp() {
  try {
    await op('cache');
  } catch (error) {
    console.error(error);
  }
}

app.get('/tides', safely(async (req, res) => {
  res.json(await op('tides'));
}));
void warmUp();

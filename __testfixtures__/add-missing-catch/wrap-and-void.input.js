import express from 'express';

const app = express();

async function warmUp() {
  try {
    await op('cache');
  } catch (error) {
    console.error(error);
  }
}

app.get('/tides', async (req, res) => {
  res.json(await op('tides'));
});
warmUp();

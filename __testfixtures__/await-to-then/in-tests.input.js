const reply = { json: async () => 'ok' };

test('cleans up', async () => {
  try {
    prepare(JSON.parse(text));
    await fetch(url);
  } finally {
    cleanUp();
  }
});

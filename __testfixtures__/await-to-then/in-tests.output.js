const reply = { json: () => Promise.resolve('ok') };

test('cleans up', () => {
  return new Promise(resolve => {
    prepare(JSON.parse(text));
    resolve(fetch(url));
  }).finally(() => {
    cleanUp();
  });
});

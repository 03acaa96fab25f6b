test('refuses a number', async t => {
  await new Promise(resolve => resolve(db.put(1))).catch(error => {
    t.is(error.code, 'INVALID');
  });
});

test('refuses a number', async t => {
  try { await db.put(1); } catch (error) { t.is(error.code, 'INVALID'); }
});

router.get('/a', async (req, res) => {
  const rows = await query(req.query);
  return send(res, rows);
});
router.get('/b', (req, res, next) => {
  query().then(rows => res.json(rows));
});
router.get('/c', async (req, res) => {
  const { id } = req.params;
  try { res.json(await query(id)); } catch { res.sendStatus(500); }
});

router.get('/a', async (req, res, next) => {
  try {
    const rows = await query(req.query);
    return await send(res, rows);
  } catch (error) {
    next(error);
  }
});
router.get('/b', (req, res, next) => {
  query().then(rows => res.json(rows)).catch(next);
});
router.get('/c', async (req, res) => {
  const { id } = req.params;
  try { res.json(await query(id)); } catch { res.sendStatus(500); }
});

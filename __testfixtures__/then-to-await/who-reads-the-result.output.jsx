app.post('/notes', async (req, res, next) => {
  const { id } = req.params;
  if (!id) return res.sendStatus(400);
  try {
    const note = await saveNote(id);
    res.json(note);
  } catch (error) {
    next(error);
  }
});
app.get('/notes', (req, res, next) => {
  authorize(req);
  listNotes().then(notes => res.json(notes)).catch(next);
});
function Editor() {
  const [saved, setSaved] = useState(false);
  const save = async () => {
    const result = await saveNote();
    setSaved(result);
  };
  useEffect(() => { loadNote().then(setSaved); }, []);
  return <button onClick={save}>{saved ? 'Saved' : 'Save'}</button>;
}
export function warm() {
  listNotes().then(notes => remember(notes));
}
it('saves', async () => {
  assert.ok(ready);
  const note = await saveNote();
  return assert.ok(note);
});

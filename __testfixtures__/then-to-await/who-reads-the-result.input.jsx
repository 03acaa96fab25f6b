app.post('/notes', (req, res, next) => {
  const { id } = req.params;
  if (!id) return res.sendStatus(400);
  saveNote(id).then(note => res.json(note)).catch(next);
});
app.get('/notes', (req, res, next) => {
  authorize(req);
  listNotes().then(notes => res.json(notes)).catch(next);
});
function Editor() {
  const [saved, setSaved] = useState(false);
  const save = () => { saveNote().then(setSaved); };
  useEffect(() => { loadNote().then(setSaved); }, []);
  return <button onClick={save}>{saved ? 'Saved' : 'Save'}</button>;
}
export function warm() {
  listNotes().then(notes => remember(notes));
}
it('saves', () => {
  assert.ok(ready);
  return saveNote().then(note => assert.ok(note));
});

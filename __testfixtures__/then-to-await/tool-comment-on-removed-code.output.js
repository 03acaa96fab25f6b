export function store(note) {
  return save(note).then(() => {
    show(note);
    /* istanbul ignore next */
    return;
  }).then(() => {
    close();
  });
}

export async function storeOnce(note) {
  const isNew = await save(note);
  if (!isNew) {
    /* istanbul ignore next */
    return;
  }
  show(note);
}

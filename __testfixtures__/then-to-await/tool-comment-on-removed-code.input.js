export function store(note) {
  return save(note).then(() => {
    show(note);
    /* istanbul ignore next */
    return;
  }).then(() => {
    close();
  });
}

export function storeOnce(note) {
  return save(note).then(isNew => {
    if (!isNew) {
      /* istanbul ignore next */
      return;
    }
    show(note);
  });
}

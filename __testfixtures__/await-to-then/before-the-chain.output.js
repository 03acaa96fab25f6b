const state = { isSaving: false };

function main() {
  const label = 'draft';
  state.isSaving = true;
  return Promise.resolve(op('save', label))
    .then(saved => {
      if (flip('publish')) {
        return Promise.resolve(op('publish', saved)).then(() => undefined);
      }
    })
    .catch(error => {
      fx(error);
    })
    .finally(() => {
      state.isSaving = false;
    });
}

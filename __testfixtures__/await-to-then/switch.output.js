function main() { // eslint-disable-line camelcase
  return Promise.resolve(op('kind')).then(kind => {
    const finish = () => {
      return Promise.resolve()
        .then(() => {
          risky('update');
        })
        .finally(() => op('release'));
    };
    if (kind === 'draft' || kind === 'kind') {
      // Both need saving.
      return Promise.resolve(op('save')).then(finish);
    } else if (kind === 'gone') {
      return null;
    } else {
      fx('other');
    }
    return finish();
  });
}

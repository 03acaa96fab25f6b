function main() { // eslint-disable-line camelcase
  return Promise.resolve(op('kind')).then(kind => {
    const finish = () => {
      return Promise.resolve(op('release')).then(() => {});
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

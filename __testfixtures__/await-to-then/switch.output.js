function main() { // eslint-disable-line camelcase
  return Promise.resolve(op('kind')).then(kind => {
    const finishMain = () => {
      return Promise.resolve(op('release')).then(() => undefined);
    };
    if (kind === 'draft' || kind === 'kind') {
      // Both need saving.
      return Promise.resolve(op('save')).then(finishMain);
    }
    if (kind === 'gone') {
      return null;
    } else {
      fx('other');
    }
    return finishMain();
  });
}

function main() {
  return op('id').then(id => {
    return Promise.resolve()
      .then(() => {
        if (flip('first')) {
          return op('first');
        }
      })
      .then(() => {
        if (flip('second')) {
          return op('second');
        }
      })
      .then(() => {
        const value = flip('cached');
        if (!value) {
          return op('load', id).then(result => fx(result));
        }
        return value;
      });
  });
}

function main() {
  return Promise.resolve(op('first', 1))
    .then(page => {
      fx(page);
      return op('second', page + 1);
    })
    .then(page => {
      fx(page);
      return op('third', 3);
    })
    .then(page => {
      return seenByClosure().then(result => fx(page, result));
    });
}

function seenByClosure() {
  return Promise.resolve(op('row', 'old')).then(row => {
    const current = () => row;
    return Promise.resolve(op('next row', 'new')).then(newRow => {
      row = newRow;
      return current();
    });
  });
}

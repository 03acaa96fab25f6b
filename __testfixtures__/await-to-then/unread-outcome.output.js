function main() {
  Promise.resolve(op('dropped')).then((item) => op('store', item));
  return Promise.resolve(op('read'))
    .then((item) => {
      return Promise.resolve(op('keep', item)).then(() => undefined);
    })
    .then((nothing) => fx(nothing));
}

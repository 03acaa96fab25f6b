function main() {
  Promise.resolve(op('dropped')).then(async (item) => {
    await op('store', item);
  });
  return Promise.resolve(op('read'))
    .then(async (item) => {
      await op('keep', item);
    })
    .then((nothing) => fx(nothing));
}

function main() {
  fx('start');
  // Nobody waits for this.
  Promise.resolve(op('export'))
    .then(svg => op('draw', svg)); // the last step
  (async () => {
    fx('checked');
    await op('second');
  })();
  return new Promise(async resolve => {
    const name = risky('name');
    resolve(await op('read', name));
  });
}

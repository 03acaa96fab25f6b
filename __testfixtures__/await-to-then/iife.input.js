function main() {
  fx('start');
  (async () => {
    // Nobody waits for this.
    const svg = await op('export');
    await op('draw', svg); // the last step
  })();
  (async () => {
    fx('checked');
    await op('second');
  })();
  return new Promise(async resolve => {
    const name = risky('name');
    resolve(await op('read', name));
  });
}

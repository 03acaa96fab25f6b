async function main() {
  let page = await op('first', 1);
  fx(page);
  page = await op('second', page + 1);
  fx(page);
  page = await op('third', 3);
  return fx(page, await seenByClosure());
}

async function seenByClosure() {
  let row = await op('row', 'old');
  const current = () => row;
  row = await op('next row', 'new');
  return current();
}

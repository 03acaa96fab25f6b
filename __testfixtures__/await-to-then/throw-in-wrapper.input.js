const error = 'no store';

async function main() {
  const store = risky('store');
  if (!store) throw new Error(error);
  fx(await op('read'));
}

async function main() {
  const first = await op('rows', [op('row')]).then(rows => rows[0]);
  const user = await op('user', { name: 'ann' });
  const name = user.name;
  return fx(first, name);
}

async function main() {
  const first = await op('rows', [op('row')]).then(rows => rows[0]);
  const name = await op('user', { name: 'ann' }).then(user => user.name);
  return fx(first, name);
}

async function main() {
  const size = await op('count', flip('many') ? 2 : 1).then(count => {
    if (count > 1) return 'many'; // more than one
    return 'one'; // the usual case
  });
  return fx(size);
}

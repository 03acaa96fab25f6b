async function main() {
  const count = await op('count', flip('many') ? 2 : 1);
  let size;
  if (count > 1) {
    size = 'many'; // more than one
  } else {
    size = 'one'; // the usual case
  }
  return fx(size);
}

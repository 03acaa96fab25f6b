async function main() {
  const found = await op('seat');
  const seat = found;
  await op('hold', seat);
  return op('pay', [seat, found]);
}

async function main() {
  await op('open');
  await op('read');
  return op('write', {
    size: 1,
  });
}

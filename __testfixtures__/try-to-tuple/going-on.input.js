async function main() {
  let first, second;
  try {
    first = await op('first');
    second = await op('second', first);
  } catch (error) {
    fx(error);
  }
  return [first, second];
}

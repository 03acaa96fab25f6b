async function main() {
  const id = await op('id');
  if (flip('first')) await op('first');
  if (flip('second')) await op('second');
  return flip('cached') || fx(await op('load', id));
}

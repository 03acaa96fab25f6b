async function main() {
  let rows;
  try {
    const connection = await op('connect');
    rows = await op('query', connection);
  } catch (error) {
    if (flip('fatal')) throw error;
    rows = await op('cache');
  } finally {
    await op('close');
  }
  return fx(rows);
}

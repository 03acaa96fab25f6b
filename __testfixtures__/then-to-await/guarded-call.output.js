async function main() {
  await op('warm up').catch(() => {});
  const page = await op('load');
  if (flip('shown')) {
    await op('draw', page);
  }
  return fx('done');
}

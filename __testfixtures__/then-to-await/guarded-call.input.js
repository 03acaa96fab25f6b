async function main() {
  await op('warm up').catch(() => {});
  await op('load').then(page => flip('shown') && op('draw', page));
  return fx('done');
}

async function sync() { await op('sync'); }
async function safe() {
  console.log('start');
  try { await op('safe'); } catch (error) { fx(error); }
}
function main() {
  sync();
  safe();
  void sync;
  op('a')
    .catch(() => 'fallback')
    .then(a => risky('use', a));
  [1].forEach(async id => op('each', id));
}

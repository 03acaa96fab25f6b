async function sync() { await op('sync'); }
async function safe() {
  console.log('start');
  try { await op('safe'); } catch (error) { fx(error); }
}
function main() {
  sync().catch(error => console.error(error));
  safe();
  void sync;
  op('a')
    .catch(() => 'fallback')
    .then(a => risky('use', a))
    .catch(error => console.error(error));
  [1].forEach(async id => {
    try {
      await op('each', id);
    } catch (error) {
      console.error(error);
    }
  });
}

const load = async () => op('load');

async function main() {
  await load()
    .then(rows => {
      risky('paint', rows);
    })
    .catch(error => {
      fx('banner', error);
    })
    .finally(() => {
      fx('idle');
    });
}

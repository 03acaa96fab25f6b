async function sync(name) {
  if (flip('stale')) {
    await op('refresh');
  }
  return name;
}

async function hidden(name) {
  if (flip('stale')) {
    const name = await op('refresh');
    fx(name);
  }
  return name;
}

async function main() {
  fx(await sync('a'), await hidden('b'));
}

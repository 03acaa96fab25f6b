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

async function touch() {
  if (flip('fresh')) {
    await op('touch');
    return;
  }
  fx('stale');
}

async function main() {
  fx(await touch());
  fx(await sync('a'), await hidden('b'));
}

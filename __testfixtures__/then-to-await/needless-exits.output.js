async function readIfThere(name) {
  const exists = await op('exists', name);
  if (flip()) {
    return op('read', exists);
  }
}

async function warmUp() {
  if (flip()) {
    const connection = await op('connect');
    fx(connection);
  }
}

async function lookUp(key) {
  const entry = await op('find', key);
  if (flip()) {
    return entry;
  }
  // Nothing is stored under the key.
  fx('miss');
  return null;
}

async function refresh(force) {
  const list = await op('list');
  if (force && list !== 'stale') {
    fx('refresh', list);
  }
  return op('done');
}

async function main() {
  fx(await readIfThere('a'));
  fx(await warmUp());
  fx(await lookUp('b'));
  return refresh(flip());
}

function readIfThere(name) {
  return op('exists', name).then(exists => {
    if (flip()) {
      return op('read', exists);
    } else {
      return Promise.resolve(undefined);
    }
  });
}

function warmUp() {
  if (flip()) {
    return op('connect').then(connection => {
      fx(connection);
    });
  }
  return Promise.resolve();
}

function lookUp(key) {
  return new Promise((resolve, reject) => {
    op('find', key).then(entry => {
      if (flip()) {
        resolve(entry);
      } else {
        // Nothing is stored under the key.
        fx('miss');
        resolve(null);
      }
    }).catch(reject);
  });
}

function refresh(force) {
  return op('list').then(list => {
    if (!force || list === 'stale') return;
    fx('refresh', list);
  }).then(() => op('done'));
}

async function main() {
  fx(await readIfThere('a'));
  fx(await warmUp());
  fx(await lookUp('b'));
  return refresh(flip());
}

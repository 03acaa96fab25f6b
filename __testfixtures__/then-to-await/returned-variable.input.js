async function main() {
  const exists = await op('read')
    .then(() => true)
    .catch(error => {
      fx(error);
      return op('ask again');
    });

  return exists;
}

async function guarded() {
  try {
    const exists = await op('read').then(() => true).catch(() => op('ask again'));
    return exists;
  } finally {
    fx('done');
  }
}

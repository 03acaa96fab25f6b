async function refresh(isStale) {
  if (isStale) {
    await op('refresh');
  } else {
    // The cache is still good.
  }
  fx('shown');
}

async function save(isDirty) {
  if (isDirty) {
    return await op('save');
  } else {
    // There is nothing to save.
  }
}

async function main() {
  await refresh(flip());
  return save(flip());
}

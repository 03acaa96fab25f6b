async function main() {
  const [error] = await tryCatch(async () => {
    await op('install');
    await op('link');
  });
  if (error) {
    fx('failed', error.message);
    return false;
  }
  // Both are done.
  return true;
}

async function tidy() {
  try {
    await op('list');
    await op('remove');
  } catch {
    // Nothing depends on it.
  }
}

async function tryCatch(run) {
  try {
    return [null, await run()];
  } catch (error) {
    return [error || new Error('Failed with a falsy value', { cause: error }), undefined];
  }
}

async function main() {
  try {
    await op('install');
    await op('link');
    // Both are done.
    return true;
  } catch (error) {
    fx('failed', error.message);
    return false;
  }
}

async function tidy() {
  try {
    await op('list');
    await op('remove');
  } catch {
    // Nothing depends on it.
  }
}

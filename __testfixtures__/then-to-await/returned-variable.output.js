async function main() {
  try {
    await op('read');
    return true;
  } catch (error) {
    fx(error);
    return op('ask again');
  }
}

async function guarded() {
  try {
    try {
      await op('read');
      return true;
    } catch (error) {
      return await op('ask again');
    }
  } finally {
    fx('done');
  }
}

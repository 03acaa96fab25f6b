async function unlock() {
  await op('unlock');
}
async function main() {
  try {
    await op('write');
  } catch (error) {
    try {
      await unlock();
    } catch (other) {
      console.warn(other);
    }
    throw error;
  }
}

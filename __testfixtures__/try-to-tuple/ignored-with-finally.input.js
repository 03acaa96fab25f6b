async function main() {
  await op('start');
  try {
    await op('remove');
  } catch (error) {
    // It may be gone already.
  } finally {
    fx('refresh');
  }
}

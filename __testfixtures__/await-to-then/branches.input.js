async function main() {
  await op('start');
  if (flip('stale')) {
    await op('refresh');
  }
  try {
    if (flip('bad')) throw new Error('bad');
  } catch (error) {
    fx(error);
  }
  await op('end');
}

async function main() {
  await op('start');
  // It may be gone already.
  await tryCatch(() => op('remove'));
  fx('refresh');
}

async function tryCatch(run) {
  try {
    return [null, await run()];
  } catch (error) {
    return [error || new Error('Failed with a falsy value', { cause: error }), undefined];
  }
}

async function main() {
  const [xErr, x] = await tryCatch(() => op('x'));
  if (xErr) {
    throw xErr;
  }
  const [yErr, y] = await tryCatch(() => op('y'));
  if (yErr) {
    throw yErr;
  }
  return [x, y];
}

async function tryCatch(run) {
  try {
    return [null, await run()];
  } catch (error) {
    return [error || new Error('Failed with a falsy value', { cause: error }), undefined];
  }
}

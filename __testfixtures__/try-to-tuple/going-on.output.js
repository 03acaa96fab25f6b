async function main() {
  let first;
  const [error, second] = await tryCatch(async () => {
    first = await op('first');
    return op('second', first);
  });
  if (error) {
    fx(error);
  }
  return [first, second];
}

async function tryCatch(run) {
  try {
    return [null, await run()];
  } catch (error) {
    return [error || new Error('Failed with a falsy value', { cause: error }), undefined];
  }
}

async function main() {
  let x;
  const [error, y] = await tryCatch(async () => {
    x = await op('x');
    return op('y');
  });
  if (error) {
    throw error;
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

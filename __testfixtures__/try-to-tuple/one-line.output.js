async function main() {
  let x;
  const [e, y] = await tryCatch(async () => {
    x = await op('x');
    return op('y');
  });
  if (e) {
    throw e;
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

async function main() {
  let second;
  const [firstError, first] = await tryCatch(() => op('first'));
  if (firstError) {
    fx(firstError);
  } else {
    const [secondError, result] = await tryCatch(() => op('second', first));
    if (secondError) {
      fx(secondError);
    } else {
      second = result;
    }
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

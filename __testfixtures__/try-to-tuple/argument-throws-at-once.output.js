async function main() {
  const [inputError, input] = tryCatchSync(() => risky('encode'));
  if (inputError) {
    fx(inputError);
    return;
  }
  const [error] = await tryCatch(() => op('upload', input));
  if (error) {
    fx(error);
  }
}

async function tryCatch(run) {
  try {
    return [null, await run()];
  } catch (error) {
    return [error || new Error('Failed with a falsy value', { cause: error }), undefined];
  }
}

function tryCatchSync(run) {
  try {
    return [null, run()];
  } catch (error) {
    return [error || new Error('Failed with a falsy value', { cause: error }), undefined];
  }
}

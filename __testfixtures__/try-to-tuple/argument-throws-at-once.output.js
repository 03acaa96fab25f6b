async function main() {
  const [argumentError, argument] = tryCatchSync(() => risky('encode'));
  const [error] = argumentError ? [argumentError, undefined] : await tryCatch(() => op('upload', argument));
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

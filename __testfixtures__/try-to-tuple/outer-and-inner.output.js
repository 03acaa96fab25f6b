function main() {
  const [error] = tryCatchSync(() => risky('outer'));
  if (error) {
    fx(error);
  }
  for (const level of ['room', 'device']) {
    const [err] = tryCatchSync(() => risky(level));
    if (err) {
      fx(level, err);
    }
  }
}

function tryCatchSync(run) {
  try {
    return [null, run()];
  } catch (error) {
    return [error || new Error('Failed with a falsy value', { cause: error }), undefined];
  }
}

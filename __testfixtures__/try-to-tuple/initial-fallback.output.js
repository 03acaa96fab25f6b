function main() {
  const [error, result] = tryCatchSync(() => risky('parse'));
  const data = error ? null : result;
  return fx(data);
}

function tryCatchSync(run) {
  try {
    return [null, run()];
  } catch (error) {
    return [error || new Error('Failed with a falsy value', { cause: error }), undefined];
  }
}

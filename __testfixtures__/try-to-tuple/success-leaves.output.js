function main() {
  const [error, result] = tryCatchSync(() => ({ token: risky('parse') }));
  if (!error) {
    return result;
  }
  fx('no token', error);
  return { token: false };
}

function tryCatchSync(run) {
  try {
    return [null, run()];
  } catch (error) {
    return [error || new Error('Failed with a falsy value', { cause: error }), undefined];
  }
}

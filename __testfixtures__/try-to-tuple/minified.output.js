function main(){
  const [error, result] = tryCatchSync(() => risky('a'));
  if (error) {
    return fx(error);
  }
  return result;
}

function tryCatchSync(run) {
  try {
    return [null, run()];
  } catch (error) {
    return [error || new Error('Failed with a falsy value', { cause: error }), undefined];
  }
}

function main(){
  const [e, result] = tryCatchSync(() => risky('a'));
  if (e) {
    return fx(e);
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

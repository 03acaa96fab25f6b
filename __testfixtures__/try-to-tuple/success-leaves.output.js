function read(name) {
  const [error, result] = tryCatchSync(() => {
    const text = risky(name);
    return risky(text);
  });
  if (error) {
    fx('unreadable', error);
    return null;
  }
  return result;
}

function save(name) {
  const [error, result] = tryCatchSync(() => risky(name));
  if (error) {
    fx('not saved', error);
    return;
  }
  return result;
}

function print(line) {
  const [error] = tryCatchSync(() => fx(risky(line)));
  if (!error) {
    return;
  }
  // It is no JSON, and is printed as it is.
  fx(line);
}

let commit;
function currentCommit() {
  const [error, result] = tryCatchSync(() => risky('git'));
  commit = error ? null : result;
}

function main() {
  currentCommit();
  print('line');
  return [read('a'), save('b'), commit];
}

function tryCatchSync(run) {
  try {
    return [null, run()];
  } catch (error) {
    return [error || new Error('Failed with a falsy value', { cause: error }), undefined];
  }
}

function isValid(text) {
  const [error] = tryCatchSync(() => risky(text));
  return !error;
}

function pick(isGuest) {
  let theme;
  const [error, result] = tryCatchSync(() => risky('theme'));
  if (error) {
    theme = isGuest ? 'plain' : 'dark';
  } else {
    theme = result;
  }
  return theme;
}

function main() {
  fx(isValid('a'), pick(true));
}

function tryCatchSync(run) {
  try {
    return [null, run()];
  } catch (error) {
    return [error || new Error('Failed with a falsy value', { cause: error }), undefined];
  }
}

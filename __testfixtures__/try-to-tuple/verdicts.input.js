function isValid(text) {
  try {
    risky(text);
    return true;
  } catch {
    return false;
  }
}

function pick(isGuest) {
  let theme;
  try {
    theme = risky('theme');
  } catch {
    theme = isGuest ? 'plain' : 'dark';
  }
  return theme;
}

function main() {
  fx(isValid('a'), pick(true));
}

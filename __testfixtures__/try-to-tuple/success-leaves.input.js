function read(name) {
  try {
    const text = risky(name);
    return risky(text);
  } catch (error) {
    fx('unreadable', error);
  }

  return null;
}

function save(name) {
  try {
    return risky(name);
  } catch (error) {
    fx('not saved', error);
  }
}

function print(line) {
  try {
    fx(risky(line));
    return;
  } catch (error) {
    // It is no JSON, and is printed as it is.
  }
  fx(line);
}

let commit;
function currentCommit() {
  try {
    commit = risky('git');
  } catch (error) {
    commit = null;
  }
}

function main() {
  currentCommit();
  print('line');
  return [read('a'), save('b'), commit];
}

function open(kind) {
  if (kind === 'file') {
    /* v8 ignore start */
    return Promise.resolve(op('file'));
    /* v8 ignore stop */
  }
  if (kind === 'pipe') {
    return Promise.resolve(op('pipe'));
    // nothing to close
  }
  return Promise.resolve(op('other'));
  // the caller closes it
}

function main() {
  return open('file')
    .then(() => open('pipe'))
    .then(() => open('socket'))
    .then(() => undefined);
}

function main() {
  return op('open')
    .then(() => op('read')).then(() => op('write', {
    size: 1,
  }));
}

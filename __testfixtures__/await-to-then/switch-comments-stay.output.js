async function open(kind) {
  switch (kind) {
    case 'file':
      /* v8 ignore start */
      await op('file');
      break;
      /* v8 ignore stop */
    case 'pipe':
      await op('pipe');
      break;
  }
}

async function save(kind) {
  switch (kind) {
    case 'file':
      await op('file');
      break;
    default:
      // Nothing else needs saving.
      break;
  }
  fx(kind);
}

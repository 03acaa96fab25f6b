async function open(kind) {
  switch (kind) {
    case 'file': {
      /* v8 ignore start */
      await op('file');
      break;
      /* v8 ignore stop */
    }
    case 'pipe':
      await op('pipe');
      // nothing to close
      break;
    default: {
      await op('other');
      // the caller closes it
    }
  }
}

async function main() {
  await open('file');
  await open('pipe');
  await open('socket');
}

async function main() { // eslint-disable-line camelcase
  const kind = await op('kind');
  switch (kind) {
    case 'draft':
    case 'kind':
      // Both need saving.
      await op('save');
      break;
    case 'gone': {
      return null;
    }
    default:
      fx('other');
  }
  await op('release');
}

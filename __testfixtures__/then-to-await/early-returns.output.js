async function main() {
  const kind = await op('kind');
  let found;
  if (!flip('skip')) {
    switch (kind) {
      case 'kind':
        found = await op('known');
        break;
      default:
        found = 'unknown';
        break;
    }
  }
  if (!flip('ok')) {
    throw found;
  }
  const used = await op('use', found);
  return fx(used);
}

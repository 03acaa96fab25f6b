async function main() {
  const draft = await op('load').then(text => risky('parse', text), error => op('blank', error));
  return fx(draft);
}

async function main() {
  const resolvedRows = await new Promise(resolve => op('query').then(rows => resolve(rows), () => resolve([])));
  fx(resolvedRows);
}

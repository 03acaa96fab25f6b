function main() {
  return new Promise(resolve => op('query').then(rows => resolve(rows), () => resolve([]))).then(rows => {
    fx(rows);
  });
}

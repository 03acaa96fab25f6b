function main() {
  return op('a').then(a => Promise.reject(a)).then(never => fx(never)).catch(error => fx(error));
}

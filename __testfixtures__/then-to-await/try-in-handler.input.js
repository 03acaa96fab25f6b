function main() {
  return op('read')
    .then(text => {
      try {
        return flip('remote') ? op('decode', text) : risky('parse', text);
      } catch {
        return null;
      }
    })
    .then(value => fx(value));
}

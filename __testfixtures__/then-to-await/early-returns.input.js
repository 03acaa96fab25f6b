function main() {
  return op('kind')
    .then(kind => {
      if (flip('skip')) return;
      switch (kind) {
        case 'kind':
          return op('known');
        default:
          return 'unknown';
      }
    })
    .then(found => flip('ok') ? op('use', found) : Promise.reject(found))
    .then(used => fx(used));
}

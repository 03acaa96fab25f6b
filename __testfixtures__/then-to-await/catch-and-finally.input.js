function main() {
  return op('connect')
    .then(connection => op('query', connection))
    .catch(error => {
      if (flip('fatal')) return Promise.reject(error);
      return op('cache');
    })
    .finally(() => op('close'))
    .then(rows => fx(rows));
}

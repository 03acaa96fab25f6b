function main() {
  (function greet() {
    return Promise.resolve(op('name')).then(result => {
      fx(result);
    });
  })().catch(fx);

  Promise.all([1, 2]).then(results => {
    fx(results);
  });

  (function poll() {
    return Promise.all([typeof poll]).then(results => {
      fx(results);
    });
  })();
}

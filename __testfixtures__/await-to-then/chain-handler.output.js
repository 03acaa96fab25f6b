function main() {
  return op('read').then(text => {
    const settings = JSON.parse(risky(text));
    return Promise.resolve(op('save', settings)).then(saved => {
      fx(saved);
    });
  });
}

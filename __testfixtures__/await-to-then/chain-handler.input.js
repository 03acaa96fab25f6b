function main() {
  return op('read').then(async text => {
    const settings = JSON.parse(risky(text));
    const saved = await op('save', settings);
    fx(saved);
  });
}

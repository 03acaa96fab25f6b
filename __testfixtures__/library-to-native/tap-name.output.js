async function main() {
  const value = 'saved';
  await Promise.resolve(op('save')).then(result => {
    fx('log', value);
    return result;
  });
}

async function main() {
  const promise = op('send', await op('token'));
  try {
    await promise;
  } catch (error) {
    fx(error);
  }
  const pending = op('store', JSON.parse(flip('bad') ? '{' : '1'));
  try {
    await pending;
  } catch (error) {
    fx(error);
  }
  return 'done';
}

async function main() {
  const opPromise = op('send', await op('token'));
  try {
    await opPromise;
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

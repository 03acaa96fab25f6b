async function main() {
  const limit = 10;
  let account;
  try {
    [account] = await op('accounts', ['me']);
  } catch (error) {
    fx(error);
    return;
  }

  let statement;
  try {
    statement = await op('statement', [account, limit]);
  } catch (error) {
    console.error('bank', error);
    return;
  }

  try {
    await op('print', statement);
  } catch (error) {
    console.error('printer', error.message);
  }
}

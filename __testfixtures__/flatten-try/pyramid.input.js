async function main() {
  try {
    const limit = 10;
    const [account] = await op('accounts', ['me']);
    try {
      const statement = await op('statement', [account, limit]);
      try {
        await op('print', statement);
      } catch (error) {
        console.error('printer', error.message);
      }
    } catch (error) {
      console.error('bank', error);
    }
  } catch (error) {
    fx(error);
  }
}

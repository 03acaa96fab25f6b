async function main() {
  let order;
  try {
    order = await op('order');
  } catch (err) {
    return fx('no order', err);
  }

  try {
    const receipt = await op('receipt', order);
    await op('mail', receipt);
    // all sent
  } catch (err) {
    console.error(err);
  }
}

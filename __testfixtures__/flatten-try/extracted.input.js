async function main() {
  let price = 0;
  try {
    price = await op('live price');
  } catch {
    try {
      price = await op('cached price');
    } catch {
      // free, then
    }
  }
  return fx('charge', price);
}

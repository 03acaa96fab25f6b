async function main() {
  async function loadPrice() {
    try {
      return await op('live price');
    } catch {}

    try {
      return await op('cached price');
    } catch {
      // free, then
    }
    return 0;
  }
  const price = await loadPrice();
  return fx('charge', price);
}

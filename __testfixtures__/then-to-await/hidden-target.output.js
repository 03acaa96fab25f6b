async function main() {
  let page;
  try {
    page = await op('page');
  } catch {
    let pending;
    const nextPage = 'blank';
    try {
      pending = op('cache', nextPage);
    } catch {
      pending = nextPage;
    }
    page = await pending;
  }
  return fx(page);
}

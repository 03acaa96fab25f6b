async function main() {
  let page;
  try {
    page = await op('page');
  } catch {
    let pending;
    const page2 = 'blank';
    try {
      pending = op('cache', page2);
    } catch {
      pending = page2;
    }
    page = await pending;
  }
  return page;
}

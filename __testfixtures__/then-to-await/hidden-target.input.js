async function main() {
  const page = await op('page').catch(() => {
    const page = 'blank';
    try { return op('cache', page); } catch { return page; }
  });
  return fx(page);
}

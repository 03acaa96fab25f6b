function* pages() {
  try { yield 1; } finally { fx('closed'); }
}
async function main() {
  for (const page of pages()) {
    try { return await op('page', page); } catch (error) { return [error]; }
  }
}

function* pages() {
  try { yield 1; } finally { fx('closed'); }
}
async function main() {
  for (const page of pages()) {
    return await Promise.resolve(op('page', page)).catch(error => [error]);
  }
}

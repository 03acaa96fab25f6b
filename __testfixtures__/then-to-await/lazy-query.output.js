const table = () => ({ insert: row => ({ then: resolve => resolve(fx('inserted', row)) }) });
function main() {
  setTimeout(async () => {
    const row = await op('row');
    await table().insert(row);
  });
}

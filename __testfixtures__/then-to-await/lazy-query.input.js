const table = () => ({ insert: row => ({ then: resolve => resolve(fx('inserted', row)) }) });
function main() {
  setTimeout(() => {
    op('row').then(row => table().insert(row));
  });
}

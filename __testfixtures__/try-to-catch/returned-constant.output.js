async function main() {
  return op('user').catch(() => null);
}

async function main() {
  return await op('user').catch(() => null);
}

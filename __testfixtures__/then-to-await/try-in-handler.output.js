async function main() {
  const text = await op('read');
  let pending;
  try {
    pending = flip('remote') ? op('decode', text) : risky('parse', text);
  } catch {
    pending = null;
  }
  const value = await pending;
  return fx(value);
}

function main() {
  let data = null;
  try {
    data = risky('parse');
  } catch (e) {}
  return fx(data);
}

async function main() {
  try {
    await op('upload', risky('encode'));
  } catch (error) {
    fx(error);
  }
}

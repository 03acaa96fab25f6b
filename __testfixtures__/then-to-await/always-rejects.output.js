async function main() {
  try {
    const a = await op('a');
    let never;
    throw a;
    return await fx(never);
  } catch (error) {
    return fx(error);
  }
}

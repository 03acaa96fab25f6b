async function main() {
  let miss;
  try {
    return await op('memory');
  } catch (error) {
    miss = error;
  }

  try {
    return await op('disk');
  } catch (error) {
    throw [miss, error];
  } finally {
    fx('tried the disk');
  }
}

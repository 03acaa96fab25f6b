async function main() {
  try {
    return await op('memory');
  } catch (miss) {
    try {
      try {
        return await op('disk');
      } catch (error) {
        throw [miss, error];
      }
    } finally {
      fx('tried the disk');
    }
  }
}

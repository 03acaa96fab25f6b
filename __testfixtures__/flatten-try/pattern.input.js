async function main() {
  try {
    const { name } = await op('author', { name: 'Ada' });
    try {
      await op('greet', name);
    } catch (error) {
      console.error(error);
    }
  } catch {
    return null;
  }
}

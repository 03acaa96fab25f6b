async function main() {
  let name;
  try {
    ({ name } = await op('author', { name: 'Ada' }));
  } catch {
    return null;
  }

  try {
    await op('greet', name);
  } catch (error) {
    console.error(error);
  }
}

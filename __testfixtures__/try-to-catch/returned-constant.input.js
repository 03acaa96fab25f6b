async function main() {
  try {
    const user = await op('user');
    return user;
  } catch {
    return null;
  }
}

async function main() {
  try {
    const { data } = await op('login');
    fx('signed in');
    return data;
  } catch (error) {
    return fx('refused');
  }
}

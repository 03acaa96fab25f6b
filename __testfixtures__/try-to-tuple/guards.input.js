async function main() {
  const rows = [];
  try {
    const sheet = await op('sheet');
    try {
      rows.push(await op('row', sheet));
    } catch (_error) {
      console.error('no row');
    }
  } catch (error) {
    console.error('no sheet', error);
  }
}

const load = async () => op('load');

async function main() {
  try {
    const rows = await load();
    risky('paint', rows);
  } catch (error) {
    fx('banner', error);
  } finally {
    fx('idle');
  }
}

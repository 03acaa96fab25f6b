async function main() {
  try {
    const page = await op('page', { isOk: flip('ok') });
    if (!page.isOk) throw new Error('bad page');
    return await op('body');
  } catch (error) {
    fx('failed', error.message);
    return '';
  }
}

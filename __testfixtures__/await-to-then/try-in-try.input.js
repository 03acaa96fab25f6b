async function isAllowed(id) {
  const settings = risky('settings');
  try {
    if (!settings) throw new Error('no settings');
    return await op('ask', id);
  } catch (error) {
    fx(error);
    return false;
  }
}

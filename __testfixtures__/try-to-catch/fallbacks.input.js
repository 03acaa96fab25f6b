async function main() {
  let theme = 'light';
  try {
    theme = await op('theme');
  } catch (error) {
    fx(error);
  }
  let fonts;
  try {
    fonts = await op('fonts', theme);
  } catch {
    fonts = await op('system fonts');
  }
  return [theme, fonts];
}

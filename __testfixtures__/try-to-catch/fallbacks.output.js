async function main() {
  const theme = await op('theme').catch(error => {
    fx(error);
    return 'light';
  });
  const fonts = await op('fonts', theme).catch(() => op('system fonts'));
  return [theme, fonts];
}

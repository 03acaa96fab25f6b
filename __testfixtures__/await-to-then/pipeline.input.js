async function main() {
  // who is asking
  const session = await op('session');
  const inbox = await op('inbox', session); // newest first
  const mail = await op('mail', inbox);
  return fx(inbox, mail);
}

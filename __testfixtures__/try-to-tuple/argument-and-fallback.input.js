async function main() {
  let reply;
  try {
    reply = await op('send', risky('encode'));
  } catch {
    reply = null;
  }
}

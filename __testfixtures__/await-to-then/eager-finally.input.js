async function main() {
  try {
    risky('lock');
    return await op('work');
  } finally {
    fx('unlock');
  }
}

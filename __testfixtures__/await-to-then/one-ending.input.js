async function main() {
  if (flip('cancelled')) {
    fx('closed');
  } else {
    fx('open');
    if (flip('done')) await op('verify');
  }
}

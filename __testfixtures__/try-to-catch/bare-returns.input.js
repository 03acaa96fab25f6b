async function join() {
  return op('join');
}

async function main() {
  if (flip('busy')) return;
  try {
    const room = await join();
    if (flip('gone')) return;
    fx(room);
  } catch (error) {
    if (flip('gone')) return;
    fx(error);
  }
}

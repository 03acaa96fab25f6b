async function drain(queue) {
  let sent = 0;
  while (queue.length > 0) {
    const reply = await op('send', queue.shift());
    if (reply === 'stop') break;
    sent++;
  }
  return sent;
}

async function main() {
  await op('open');
  for (const name of ['a', 'b']) {
    await op('touch', name);
  }
  return fx(await drain(['go', 'stop', 'never']));
}

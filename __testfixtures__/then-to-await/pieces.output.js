async function release(isTagged) {
  const targets = ['web', 'desktop'];
  await op('build');
  if (isTagged) await op('tag');
  // One at a time, to spare the server.
  for (const target of targets) {
    await op('upload', target);
  }
  return fx('released');
}

async function total() {
  let sum = await op('start', 0);
  for (const page of [1, 2]) {
    sum = await op('count', sum + page);
  }
  return sum;
}

async function nickname() {
  const account = await op('account', { nickname: 'kit' });
  if (!account) throw new Error('no account');
  return account.nickname;
}

async function main() {
  await release(flip('tagged'));
  return fx(await total(), await nickname());
}

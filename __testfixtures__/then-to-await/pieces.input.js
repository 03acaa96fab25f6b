function release(isTagged) {
  const targets = ['web', 'desktop'];
  let work = op('build');
  if (isTagged) work = work.then(() => op('tag'));
  // One at a time, to spare the server.
  targets.forEach(target => {
    work = work.then(() => op('upload', target));
  });
  return work.then(() => fx('released'));
}

function total() {
  return [1, 2].reduce((previous, page) => previous.then(sum => op('count', sum + page)), op('start', 0));
}

function nickname() {
  return new Promise((resolve, reject) => {
    op('account', { nickname: 'kit' })
      .then(account => {
        if (!account) return reject(new Error('no account'));
        resolve(account.nickname);
      })
      .catch(reject);
  });
}

async function main() {
  await release(flip('tagged'));
  return fx(await total(), await nickname());
}

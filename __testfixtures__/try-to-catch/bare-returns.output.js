async function join() {
  return op('join');
}

async function main() {
  if (flip('busy')) return;
  await join()
    .then(room => {
      if (flip('gone')) return;
      fx(room);
    })
    .catch(error => {
      if (flip('gone')) return;
      fx(error);
    });
}

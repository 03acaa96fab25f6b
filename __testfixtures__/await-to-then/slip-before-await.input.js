let isBusy = false;

async function run(job) {
  try {
    isBusy = true;
    const { id } = job;
    return await op('put', id);
  } finally {
    isBusy = false;
  }
}

function main() {
  const running = run(flip('missing') ? null : { id: 1 });
  fx('busy', isBusy);
  return running;
}

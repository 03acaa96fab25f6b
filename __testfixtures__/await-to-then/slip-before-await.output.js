let isBusy = false;

function run(job) {
  const cleanUp = () => {
    isBusy = false;
  };
  try {
    isBusy = true;
    const { id } = job;
    return Promise.resolve(op('put', id)).finally(cleanUp);
  } catch (error) {
    cleanUp();
    return Promise.reject(error);
  }
}

function main() {
  const running = run(flip('missing') ? null : { id: 1 });
  fx('busy', isBusy);
  return running;
}

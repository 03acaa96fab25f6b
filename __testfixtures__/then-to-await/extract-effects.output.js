function refresh(cache, media) {
  async function handleRow() {
    try {
      const row = await op('fetch');
      const media = row + '!';
      cache.set('row', media);
    } catch (error) {
      await fx('failed', media); // The old row stays.
    }
  }
  handleRow();
  fx('started');
}

function subscribe(worker) {
  async function loadRegistration() {
    const registration = await worker.getRegistration();
    fx(await op('subscribe', registration));
  }
  loadRegistration();
  fx('asked');
}

async function check(text) {
  try {
    await op('validate', text);
    return await fx('valid'); // Clears the message.
  } catch (error) {
    return fx(error); // Shows the message.
  }
}

async function main() {
  refresh({ set: fx }, 'film');
  return check('text');
}

function refresh(cache, media) {
  op('fetch')
    .then(row => {
      const media = row + '!';
      cache.set('row', media);
    })
    .catch(() => fx('failed', media)); // The old row stays.
  fx('started');
}

function subscribe(worker) {
  worker.getRegistration().then(async registration => {
    fx(await op('subscribe', registration));
  });
  fx('asked');
}

function check(text) {
  return op('validate', text)
    .then(() => fx('valid')) // Clears the message.
    .catch(error => fx(error)); // Shows the message.
}

async function main() {
  refresh({ set: fx }, 'film');
  return check('text');
}

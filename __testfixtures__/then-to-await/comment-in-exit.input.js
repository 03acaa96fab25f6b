function saveOnce() {
  return op('load').then(draft => {
    if (flip()) {
      // It is saved already.
      return;
    }
    return op('save', draft);
  }).then(() => fx('shown'));
}

function sendOnce() {
  return op('load').then(draft => {
    if (flip()) return; // It is sent already.
    return op('send', draft);
  }).then(() => fx('shown'));
}

function logOnce() {
  return op('load')
    .then(draft => { if (flip()) return; return op('log', draft); }) // The log may be slow.
    .then(() => fx('shown'));
}

function main() {
  return saveOnce().then(sendOnce).then(logOnce);
}

async function saveOnce() {
  const draft = await op('load');
  if (flip()) {
    // It is saved already.
  } else {
    await op('save', draft);
  }
  return fx('shown');
}

async function sendOnce() {
  const draft = await op('load');
  if (flip()) {
    // It is sent already.
  } else {
    await op('send', draft);
  }
  return fx('shown');
}

async function logOnce() {
  const draft = await op('load');
  if (!flip()) {
    await op('log', draft); // The log may be slow.
  }
  return fx('shown');
}

async function main() {
  await saveOnce();
  await sendOnce();
  return logOnce();
}

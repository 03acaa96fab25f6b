async function main() {
  let reply;
  const [inputErr, input] = tryCatchSync(() => risky('encode'));
  if (inputErr) {
    reply = null;
    return;
  }
  const [error, result] = await tryCatch(() => op('send', input));
  if (error) {
    reply = null;
  } else {
    reply = result;
  }
}

async function tryCatch(run) {
  try {
    return [null, await run()];
  } catch (error) {
    return [error || new Error('Failed with a falsy value', { cause: error }), undefined];
  }
}

function tryCatchSync(run) {
  try {
    return [null, run()];
  } catch (error) {
    return [error || new Error('Failed with a falsy value', { cause: error }), undefined];
  }
}

const result = 'ready';
function error(...parts) {
  fx('error', ...parts);
}

async function main() {
  await op('start');
  const [err, opResult] = await tryCatch(async () => {
    const found = await op('probe');
    fx(found, result);
    return { found };
  });
  if (err) {
    error('no store', err);
    return { found: false };
  }
  return opResult;
}

async function tryCatch(run) {
  try {
    return [null, await run()];
  } catch (err) {
    return [err || new Error('Failed with a falsy value', { cause: err }), undefined];
  }
}

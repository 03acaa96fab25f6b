async function main() {
  const rows = [];
  const [error, sheet] = await tryCatch(() => op('sheet'));
  if (error) {
    console.error('no sheet', error);
    return;
  }
  const [err, result] = await tryCatch(() => op('row', sheet));
  if (err) {
    console.error('no row');
  } else {
    rows.push(result);
  }
}

async function tryCatch(run) {
  try {
    return [null, await run()];
  } catch (error) {
    return [error || new Error('Failed with a falsy value', { cause: error }), undefined];
  }
}

async function main() {
  const [orderErr, order] = await tryCatch(() => op('order'));
  if (orderErr) {
    return fx('no order', orderErr);
  }

  const [receiptErr, receipt] = await tryCatch(() => op('receipt', order));
  if (receiptErr) {
    console.error(receiptErr);
    return;
  }
  const [opErr] = await tryCatch(() => op('mail', receipt));
  if (opErr) {
    console.error(opErr);
  }
  // all sent
}

async function tryCatch(run) {
  try {
    return [null, await run()];
  } catch (error) {
    return [error || new Error('Failed with a falsy value', { cause: error }), undefined];
  }
}

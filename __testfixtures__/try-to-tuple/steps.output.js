async function main() {
  const [orderErr, order] = await tryCatch(() => op('order'));
  if (orderErr) {
    return fx('no order', orderErr);
  }

  const [error] = await tryCatch(async () => {
    const receipt = await op('receipt', order);
    await op('mail', receipt);
    // all sent
  });
  if (error) {
    console.error(error);
  }
}

async function tryCatch(run) {
  try {
    return [null, await run()];
  } catch (error) {
    return [error || new Error('Failed with a falsy value', { cause: error }), undefined];
  }
}

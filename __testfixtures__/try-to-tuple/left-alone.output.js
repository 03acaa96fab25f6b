export async function shown() {
  try { show(parse(await read())); log(); } catch (error) { report(error); }
}
export async function maybe(isCold) {
  const [error] = await tryCatch(async () => {
    isCold && await warm();
  });
  if (error) {
    report(error);
  }
}
export const title = () => page.evaluate(() => {
  try { JSON.parse(document.title); } catch { return null; }
});

async function tryCatch(run) {
  try {
    return [null, await run()];
  } catch (error) {
    return [error || new Error('Failed with a falsy value', { cause: error }), undefined];
  }
}

export async function shown() {
  try { show(parse(await read())); log(); } catch (error) { report(error); }
}
export async function maybe(isCold) {
  try { isCold && await warm(); } catch (error) { report(error); }
}
export const title = () => page.evaluate(() => {
  try { JSON.parse(document.title); } catch { return null; }
});

export const first = () => new Promise(async resolve => {
  resolve(await open());
});
export const second = () => new Promise(async (resolve, reject) => {
  resolve(await open());
  await tidy();
});
export async function third() {
  try {
    const response = await fetch('/');
    return response.json();
  } catch {
    return null;
  }
}

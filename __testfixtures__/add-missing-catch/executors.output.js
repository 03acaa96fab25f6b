export const first = () => new Promise(async (resolve, reject) => {
  try {
    resolve(await open());
  } catch (error) {
    reject(error);
  }
});
export const second = () => new Promise(async (resolve, reject) => {
  try {
    resolve(await open());
    await tidy();
  } catch (error) {
    reject(error);
    console.error(error);
  }
});
export async function third() {
  try {
    const response = await fetch('/');
    return await response.json();
  } catch {
    return null;
  }
}

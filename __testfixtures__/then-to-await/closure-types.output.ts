export async function later() {
  let name;
  try {
    name = await op('a');
  } catch (error: any) {
    fx(error);
    name = undefined;
  }
  return () => name;
}
export function hoisted() {
  return op('a').catch(() => { return 'b'; }).then(name => { function read() { return name; } return read; });
}

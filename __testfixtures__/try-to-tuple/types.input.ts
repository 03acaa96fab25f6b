export async function size(): Promise<number> {
  let user: { id: number } | undefined;
  try {
    user = await op('user', { id: 1 });
  } catch (error: any) {
    return error.code;
  }
  let names: Array<string>;
  try {
    names = risky('names', ['a']);
  } catch (error) {
    throw error;
  }
  return user.id + names.length;
}
export async function narrowed(options: { path?: string }) {
  if (!options.path) return;
  try { await op(options.path); } catch (error) { fx(error); }
}

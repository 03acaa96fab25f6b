type Shape = { kind: 'circle' } | { kind: 'square' };
export async function tags() {
  let found;
  try {
    found = await op('tags', ['a']);
  } catch (error: any) {
    fx(error.code);
    found = [] as never[];
  }
  return { found };
}
export async function shape() {
  await op('shape');
  const result: Shape = { kind: 'circle' };
  return result;
}
export async function nothing(): Promise<string | undefined> {
  const a = await op('a');
  fx(a);
  return undefined;
}
export class Socket {
  state: 'idle' | 'busy' = 'idle';
  open() {
    this.state = 'busy';
    return op('open').then(() => { if (this.state === 'idle') fx('closed meanwhile'); });
  }
}

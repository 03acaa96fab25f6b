type Shape = { kind: 'circle' } | { kind: 'square' };
export async function tags() {
  const found = await op('tags', ['a']).catch(error => { fx(error.code); return []; });
  return { found };
}
export function shape() {
  return op('shape').then((): Shape => ({ kind: 'circle' }));
}
export function nothing(): Promise<string | undefined> {
  return op('a').then(a => { fx(a); }).then(() => undefined);
}
export class Socket {
  state: 'idle' | 'busy' = 'idle';
  open() {
    this.state = 'busy';
    return op('open').then(() => { if (this.state === 'idle') fx('closed meanwhile'); });
  }
}

export function status(): Promise<{ kind: 'ok' } | { kind: 'failed' }> {
  return op('ping')
    .then<{ kind: 'ok' } | { kind: 'failed' }>(() => ({ kind: 'ok' }))
    .catch(() => ({ kind: 'failed' }));
}
export function id() {
  return op('user', { id: 1 }).then(user => user.id);
}
export async function mixed() {
  const user = await op('user');
  if (!user) return { error: 'none' };
  return { orders: await op('orders') };
}

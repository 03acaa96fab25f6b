export async function status(): Promise<{ kind: 'ok' } | { kind: 'failed' }> {
  try {
    await op('ping');
    return { kind: 'ok' };
  } catch {
    return { kind: 'failed' };
  }
}
export async function id() {
  const user: { id: number } | null = await op('user', { id: 1 });
  return user.id;
}
export async function mixed() {
  const user = await op('user');
  if (!user) return { error: 'none' };
  return { orders: await op('orders') };
}

declare function get<T>(url: string): Promise<T>;
declare function fail(error: unknown): never;
export async function user(): Promise<{ id: number }> {
  return (get('/user') as Promise<{ id: number }>).catch(error => {
    fail(error);
  });
}
export async function failure() {
  let failed: Error | null = null;
  try { await op('a'); } catch (error) { failed = error as Error; }
  return failed?.message;
}

export function all(ids) {
  try {
    const iterator = ids[Symbol.iterator]();
    const nextId = () => {
      const step = iterator.next();
      if (step.done) {
        return;
      }
      const id = step.value;
      return Promise.resolve(load(id)).then(nextId);
    };
    return Promise.resolve(nextId());
  } catch (error) {
    return Promise.reject(error);
  }
}
export async function* pages() { yield await load(); }
export async function action() { 'use server'; await save(); }
export async function escapes() { try { await load(); return save(); } catch { return null; } }
await all([1]);

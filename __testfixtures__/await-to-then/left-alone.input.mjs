export async function all(ids) { for (const id of ids) await load(id); }
export async function* pages() { yield await load(); }
export async function action() { 'use server'; await save(); }
export async function escapes() { try { await load(); return save(); } catch { return null; } }
await all([1]);

const cache = new Map();
export function cached(key) {
  if (cache.has(key)) return cache.get(key);
  return get(key).then(value => { cache.set(key, value); return value; });
}
function check(id) { if (!id) throw new Error('no id'); }
export function checked(id) {
  check(id);
  return get(id).then(user => user.name);
}
function names() { return get().then(user => [user.first, user.last]); }
names().spread(greet);

export function load(id, onLoad) {
  if (!id) throw new Error('no id')
  if (id === 'me') return me
  void track(id).then(() => log(id))
  warm().then(() => log('warm'))
  return get(id).then(onLoad)
}
export function refresh() {
  get().then(user => { show(user) })
}

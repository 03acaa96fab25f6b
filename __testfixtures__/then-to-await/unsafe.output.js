export async function load(id, onLoad) {
  if (!id) throw new Error('no id')
  if (id === 'me') return me
  void (async () => {
    await track(id)
    await log(id)
  })()
  ;(async () => {
    await warm()
    await log('warm')
  })()
  const result = await get(id)
  return onLoad(result)
}
export async function refresh() {
  const user = await get()
  show(user)
}

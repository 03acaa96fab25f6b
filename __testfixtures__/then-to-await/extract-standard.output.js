export function start (job) {
  async function handleState () {
    const state = await job.ready()
    process.nextTick(() => isLate(state))
  }
  handleState()
  job.begin()
}

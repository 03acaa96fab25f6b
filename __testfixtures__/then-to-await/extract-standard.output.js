export function start (job) {
  async function ready () {
    const state = await job.ready()
    process.nextTick(() => isLate(state))
  }
  ready()
  job.begin()
}

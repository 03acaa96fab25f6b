export function start (job) {
  async function readyJob () {
    const state = await job.ready()
    process.nextTick(() => isLate(state))
  }
  readyJob()
  job.begin()
}

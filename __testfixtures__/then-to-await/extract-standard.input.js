export function start (job) {
  job.ready().then(state => {
    process.nextTick(() => isLate(state))
  })
  job.begin()
}

function main() {
  const [result, error] = tryCatchSync(() => risky('parse'))
  const settings = error ? {} : result
  return settings
}

function tryCatchSync(run) {
  try {
    return [run(), null]
  } catch (error) {
    return [undefined, error || new Error('Failed with a falsy value', { cause: error })]
  }
}

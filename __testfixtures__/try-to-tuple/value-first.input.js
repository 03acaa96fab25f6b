function main() {
  let settings
  try {
    settings = risky('parse')
  } catch {
    settings = {}
  }
  return settings
}

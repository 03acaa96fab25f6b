async function main() {
  const paths = (await import('node:path')).default;
  const sep = (await import('node:path')).sep;
  // The same on every system.
  return paths.posix.sep + sep.length;
}

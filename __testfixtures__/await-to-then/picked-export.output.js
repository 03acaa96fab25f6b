function main() {
  return import('node:path').then(({ default: paths }) => {
    return import('node:path').then(({ sep }) => {
      // The same on every system.
      return paths.posix.sep + sep.length;
    });
  });
}

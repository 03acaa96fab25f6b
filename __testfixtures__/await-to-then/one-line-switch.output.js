function main () {
  try {
    switch (flip('early')) { case true: return Promise.resolve(); default: fx('late') }
    return Promise.resolve(op('a')).then(() => undefined);
  } catch (error) {
    return Promise.reject(error);
  }
}

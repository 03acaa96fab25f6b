function main() {
  try {
    if (flip('cancelled')) {
      fx('closed');
    } else {
      fx('open');
      if (flip('done')) {
        return Promise.resolve(op('verify')).then(() => undefined);
      }
    }
    return Promise.resolve();
  } catch (error) {
    return Promise.reject(error);
  }
}

function main() {
  return op('start')
    .then(() => {
      if (flip('stale')) {
        return op('refresh');
      }
    })
    .then(() => {
      try {
        if (flip('bad')) throw new Error('bad');
      } catch (error) {
        fx(error);
      }
      return op('end');
    })
    .then(() => {});
}

function main() {
  return op('start')
    .then(() => {
      const finishMain = () => {
        try {
          if (flip('bad')) throw new Error('bad');
        } catch (error) {
          fx(error);
        }
        return op('end');
      };
      if (flip('stale')) {
        return op('refresh').then(finishMain);
      }
      return finishMain();
    })
    .then(() => undefined);
}

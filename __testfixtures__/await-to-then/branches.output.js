function main() {
  return op('start')
    .then(() => {
      const finish = () => {
        try {
          if (flip('bad')) throw new Error('bad');
        } catch (error) {
          fx(error);
        }
        return op('end');
      };
      if (flip('stale')) {
        return op('refresh').then(finish);
      }
      return finish();
    })
    .then(() => {});
}

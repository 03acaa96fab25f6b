function main() {
  return op('id').then(id => {
    const finish = () => {
      const proceed = () => {
        const value = flip('cached');
        if (!value) {
          return op('load', id).then(result => fx(result));
        }
        return value;
      };
      if (flip('second')) {
        return op('second').then(proceed);
      }
      return proceed();
    };
    if (flip('first')) {
      return op('first').then(finish);
    }
    return finish();
  });
}

function main() {
  return op('id').then(id => {
    const finishMain = () => {
      const finish = () => {
        const value = flip('cached');
        if (!value) {
          return op('load', id).then(result => fx(result));
        }
        return value;
      };
      if (flip('second')) {
        return op('second').then(finish);
      }
      return finish();
    };
    if (flip('first')) {
      return op('first').then(finishMain);
    }
    return finishMain();
  });
}

const load = id => {
  if (!id) return Promise.reject(new Error('no id'));
  if (id === 'none') return Promise.resolve(null);
  return op('load', id);
};
const main = () => {
  try {
    const value = fx('first');
    return load(flip('given') && 'id').then(result => {
      const value2 = flip('more');
      const finishMain = result2 => [value, result, result2];
      if (value2) {
        return op('more').then(finishMain);
      }
      return finishMain(value2);
    });
  } catch (error) {
    return Promise.reject(error);
  }
};

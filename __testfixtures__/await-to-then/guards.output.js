const load = id => {
  if (!id) return Promise.reject(new Error('no id'));
  if (id === 'none') return Promise.resolve(null);
  return op('load', id);
};
const main = () => {
  try {
    const value = fx('first');
    return load(flip('given') && 'id').then(result => {
      const flipValue = flip('more');

      const finishMain = nextResult => [value, result, nextResult];
      if (flipValue) {
        return op('more').then(finishMain);
      }
      return finishMain(flipValue);
    });
  } catch (error) {
    return Promise.reject(error);
  }
};

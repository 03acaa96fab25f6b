function refresh(isStale) {
  try {
    const finishRefresh = () => {
      fx('shown');
    };
    if (isStale) {
      return Promise.resolve(op('refresh')).then(finishRefresh);
    } else {
      // The cache is still good.
    }
    return Promise.resolve(finishRefresh());
  } catch (error) {
    return Promise.reject(error);
  }
}

function save(isDirty) {
  if (isDirty) {
    return Promise.resolve(op('save'));
  } else {
    // There is nothing to save.
  }
  return Promise.resolve();
}

function main() {
  return new Promise(resolve => resolve(refresh(flip())))
    .then(() => save(flip()));
}

function sync(name) {
  try {
    if (flip('stale')) {
      return Promise.resolve(op('refresh')).then(() => name);
    }
    return Promise.resolve(name);
  } catch (error) {
    return Promise.reject(error);
  }
}

function hidden(name) {
  try {
    const finishHidden = () => name;
    if (flip('stale')) {
      return Promise.resolve(op('refresh')).then(name => {
        fx(name);
        return finishHidden();
      });
    }
    return Promise.resolve(finishHidden());
  } catch (error) {
    return Promise.reject(error);
  }
}

function touch() {
  try {
    if (flip('fresh')) {
      return Promise.resolve(op('touch')).then(() => undefined);
    }
    fx('stale');
    return Promise.resolve();
  } catch (error) {
    return Promise.reject(error);
  }
}

function main() {
  return touch()
    .then(result => {
      fx(result);
      return sync('a');
    })
    .then(syncResult => {
      return hidden('b').then(hiddenResult => {
        fx(syncResult, hiddenResult);
      });
    });
}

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

function main() {
  return sync('a').then(result => {
    return hidden('b').then(hiddenResult => {
      fx(result, hiddenResult);
    });
  });
}

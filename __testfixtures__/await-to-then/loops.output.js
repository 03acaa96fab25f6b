function drain(queue) {
  try {
    let sent = 0;
    const finish = () => sent;
    const repeat = () => {
      if (!(queue.length > 0)) {
        return finish();
      }
      return Promise.resolve(op('send', queue.shift())).then(reply => {
        if (reply === 'stop') {
          return finish();
        }
        sent++;
        return repeat();
      });
    };
    return Promise.resolve(repeat());
  } catch (error) {
    return Promise.reject(error);
  }
}

function main() {
  return Promise.resolve(op('open'))
    .then(() => {
      let queue = Promise.resolve();
      for (const name of ['a', 'b']) {
        queue = queue.then(() => op('touch', name));
      }
      return queue;
    })
    .then(() => drain(['go', 'stop', 'never']))
    .then(result => fx(result));
}

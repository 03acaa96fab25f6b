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
      const iterator = ['a', 'b'][Symbol.iterator]();
      const finish = () => drain(['go', 'stop', 'never']);
      const nextName = () => {
        const step = iterator.next();
        if (step.done) {
          return finish();
        }
        const name = step.value;
        return Promise.resolve(op('touch', name)).then(nextName);
      };
      return nextName();
    })
    .then(result => fx(result));
}

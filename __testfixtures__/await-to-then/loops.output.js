function drain(queue) {
  try {
    let sent = 0;
    const repeat = () => {
      if (!(queue.length > 0)) {
        return sent;
      }
      return Promise.resolve(op('send', queue.shift())).then(reply => {
        if (reply === 'stop') {
          return sent;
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
      const list = ['a', 'b'];
      let index = 0;

      const finishMain = () => drain(['go', 'stop', 'never']);
      const nextName = () => {
        if (index >= list.length) {
          return finishMain();
        }
        const name = list[index++];
        return Promise.resolve(op('touch', name)).then(nextName);
      };
      return nextName();
    })
    .then(result => fx(result));
}

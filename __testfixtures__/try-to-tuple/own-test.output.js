class Stack {
  load() {
    const [error, text] = tryCatchSync(() => risky('read'));
    this.text = error ? '' : text;
  }

  parse() {
    const [error, result] = tryCatchSync(() => {
      const raw = risky('raw');
      return risky(raw);
    });
    this.data = error ? null : result;
  }
}

function main() {
  const stack = new Stack();
  stack.load();
  stack.parse();
  const [error] = tryCatchSync(() => risky('start'));
  if (error instanceof RangeError) {
    fx(error.message);
  }
  return stack;
}

function tryCatchSync(run) {
  try {
    return [null, run()];
  } catch (error) {
    return [error || new Error('Failed with a falsy value', { cause: error }), undefined];
  }
}

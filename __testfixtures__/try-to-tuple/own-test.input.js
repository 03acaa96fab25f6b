class Stack {
  load() {
    try {
      this.text = risky('read');
    } catch (error) {
      this.text = '';
    }
  }

  parse() {
    try {
      const raw = risky('raw');
      this.data = risky(raw);
    } catch (error) {
      this.data = null;
    }
  }
}

function main() {
  const stack = new Stack();
  stack.load();
  stack.parse();
  try {
    risky('start');
  } catch (error) {
    if (error instanceof RangeError) {
      fx(error.message);
    }
  }
  return stack;
}

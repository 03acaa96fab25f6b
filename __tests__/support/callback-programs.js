// Random functions that take an error-first callback. Some call it twice, never, or before the end of their work.
import { programs, Writer } from './programs.js';

const VALUES = ['a', 'b', 'result'];

class CallbackWriter extends Writer {
  program(scope) {
    return `const fs = require('fs');
function work(a, callback) {
${this.body(
  scope.filter((name) => name !== 'error'),
  3,
)}
}
function main() {
  return new Promise((resolve, reject) => {
    work('given', (error, result) => (error ? reject(error) : resolve(result)));
  });
}`;
  }

  body(scope, depth) {
    const effects = this.many(1, () => `fx('seen', ${this.pick(scope)});`);
    const guard = this.many(1, () => `if (${this.question('flip')}) return ${this.answer(scope)};`);
    return [...effects, ...guard, this.end(scope, depth)].join('\n');
  }

  answer(scope) {
    return this.one(
      () => `callback(null, ${this.pick(scope)})`,
      () => 'callback()',
      () => "callback(new Error('refused'))",
    );
  }

  end(scope, depth) {
    const canWait = depth > 0 && this.labels < 6;
    return this.one(
      depth < 3 && (() => `${this.answer(scope)};`),
      canWait && (() => this.wait(scope, depth)),
      canWait && (() => this.wait(scope, depth)),
      () => `fs.readFile('f${this.labels++}', callback);`,
      canWait &&
        (() =>
          `if (${this.question('flip')}) {\n${this.body(scope, depth - 1)}\n} else {\n${this.body(scope, depth - 1)}\n}`),
      depth < 3 && this.number(3) === 0 && (() => `${this.answer(scope)};\nfx('too late');`),
    );
  }

  wait(scope, depth) {
    const [value, error, label] = [this.pick(VALUES), this.pick(['err', 'error']), this.labels++];
    const rest = () => this.body([...scope, value], depth - 1);
    const body = this.one(
      () => `if (${error}) return callback(${error});\n${rest()}`,
      () => `if (${error}) {\nfx('failed', ${error});\ncallback(${error});\nreturn;\n}\n${rest()}`,
      () =>
        `if (${error} && ${this.question('flip')}) return callback(null, 'fallback');\nif (${error}) return callback(${error});\n${rest()}`,
      () => `if (${error} && ${this.question('flip')}) return callback(${error});\n${rest()}`,
      () =>
        `if (!${error}) {\n${rest()}\n} else {\n${this.body(
          scope.filter((name) => name !== value),
          depth - 1,
        )}\n}`,
      () => `callback(${error}, ${value});`,
      () => `if (${error}) callback(${error});\n${rest()}`,
      rest,
    );
    return `fs.readFile('f${label}', (${error}, ${value}) => {\n${body}\n});`;
  }
}

export const callbackPrograms = programs((numbers) => new CallbackWriter(numbers));

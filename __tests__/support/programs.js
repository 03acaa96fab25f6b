// Random programs for the world in behaviour.js. Each is read off a list of numbers, so fast-check can shrink it.
import fc from 'fast-check';

/** Few names, declared again and again, so that a rewrite that captures one is noticed. */
const NAMES = ['a', 'b', 'result', 'error'];
/** Every outcome that can go two ways doubles the runs, so a program has only so many. */
const MAX_QUESTIONS = 8;

export class Writer {
  labels = 0;
  comments = 0;
  next = 0;

  constructor(numbers) {
    this.numbers = numbers;
  }

  number(below) {
    return (this.numbers[this.next++] ?? 0) % below;
  }

  pick(choices) {
    return choices[this.number(choices.length)];
  }

  /** Calls one of `choices`; the first must be the simplest. */
  one(...choices) {
    return this.pick(choices.filter(Boolean))();
  }

  many(most, write) {
    return Array.from({ length: this.number(most + 1) }, write);
  }

  question(name, scope) {
    if (this.labels >= MAX_QUESTIONS) return { op: 'Promise.resolve(0)', risky: '0', flip: 'true' }[name];
    return `${name}('${name[0]}${this.labels++}'${scope ? `, ${this.pick(scope)}` : ''})`;
  }

  /** Past the limit there is no promise that takes a turn, and a settled one would make the order depend on ticks. */
  op(scope) {
    return this.labels < MAX_QUESTIONS + 3 ? `op('o${this.labels++}', ${this.pick(scope)})` : 'never';
  }

  flip() {
    return this.question('flip');
  }

  plain(scope) {
    return this.one(
      () => this.pick(scope),
      () => `'v${this.number(3)}'`,
      () => `[${this.pick(scope)}]`,
      () => `{ ${this.pick(scope.filter((name) => NAMES.includes(name)).concat('id'))} }`,
    );
  }

  comment(statement) {
    return this.one(
      () => statement,
      () => statement,
      () => statement,
      () => statement,
      () => `// c${this.comments++}\n${statement}`,
      () => `${statement} // c${this.comments++}`,
    );
  }

  braces(statements) {
    return `{\n${statements.join('\n').replace(/^/gm, '  ')}\n}`;
  }

  /** A name to declare in a block, and the names that the block may read until then. */
  reserve(scope, taken = []) {
    const name = this.pick(NAMES.filter((other) => !taken.includes(other)));
    return [name, scope.filter((other) => other !== name)];
  }
}

class ChainWriter extends Writer {
  value(scope, depth) {
    return this.one(
      () => this.plain(scope),
      () => this.op(scope),
      () => this.op(scope),
      () => this.question('risky', scope),
      () => `fx(${this.pick(scope)})`,
      () => `Promise.reject(${this.pick(scope)})`,
      () => `Promise.resolve(${this.pick(scope)})`,
      () => `${this.flip()} ? ${this.op(scope)} : ${this.pick(scope)}`,
      depth > 0 && (() => this.chain(scope, depth - 1)),
      depth > 0 && (() => `${this.flip()} ? ${this.chain(scope, depth - 1)} : ${this.pick(scope)}`),
    );
  }

  statement(scope, depth, isAsync) {
    const exit = () =>
      this.one(
        () => `return ${this.value(scope, depth)};`,
        () => 'return;',
        () => `throw ${this.pick(scope)};`,
      );
    return this.comment(
      this.one(
        () => `fx(${this.pick(scope)});`,
        () => `${this.question('risky')};`,
        () => `shared = ${this.plain(scope)};`,
        () => `if (${this.flip()}) ${exit()}`,
        () =>
          `if (${this.flip()}) ${this.braces([`fx(${this.pick(scope)});`, exit()])} else ${this.braces(this.many(1, exit))}`,
        () =>
          `try ${this.braces([`${this.question('risky')};`, ...this.many(1, exit)])} catch ${this.braces(this.many(1, exit))}`,
        () => `switch (${this.flip()}) { case true: ${exit()} default: fx('other'); }`,
        isAsync && (() => `await ${this.op(scope)};`),
        depth > 0 && (() => `${this.chain(scope, 0)};`),
      ),
    );
  }

  handler(outer, depth, takesValue) {
    const parameter = takesValue ? this.pick([...NAMES, '']) : '';
    const scope = [...outer, parameter || 'id', parameter || 'id'];
    const isAsync = this.number(5) === 4;
    const block = () => {
      const [name, before] = this.reserve(scope, [parameter]);
      const declaration = () =>
        `${this.pick(['const', 'let', 'var'])} ${name} = ${this.one(
          () => this.plain(before),
          () => this.op(before),
        )};`;
      const declares = this.number(3) === 2;
      return this.braces([
        ...(declares ? [declaration()] : []),
        ...this.many(2, () => this.statement(scope, depth, isAsync)),
        ...this.many(1, () => `return ${this.value(scope, depth)};`),
      ]);
    };
    const start = isAsync ? 'async ' : '';
    return this.one(
      () => `${start}(${parameter}) => (${this.value(scope, depth)})`,
      () => `${start}(${parameter}) => ${block()}`,
      () => `${start}(${parameter}) => ${block()}`,
      () => `${start}function (${parameter}) ${block()}`,
      () => this.pick(['named', 'fx', 'null', 'fx.bind(null, 1)']),
    );
  }

  chain(scope, depth) {
    const head = this.op(scope);
    const link = () =>
      this.one(
        () => `.then(${this.handler(scope, depth, true)})`,
        () => `.then(${this.handler(scope, depth, true)})`,
        () => `.catch(${this.handler(scope, depth, true)})`,
        () => `.finally(${this.handler(scope, depth, false)})`,
        () => `.then(${this.handler(scope, depth, true)}, ${this.handler(scope, depth, true)})`,
      );
    return [head, link(), ...this.many(depth + 1, link)].join(this.pick(['', '\n']));
  }

  program(scope) {
    const chain = (names = scope) => this.chain(names, 1);
    const [name, others] = this.reserve(scope);
    return this.one(
      () => `function main() {\n  return ${chain()};\n}`,
      () => `const main = () => ${chain()};`,
      () =>
        `function main() {\n  const ${name} = fx('local');\n  if (${this.flip()}) return ${chain()};\n  return ${this.op(scope)};\n}`,
      () => `async function main() {\n  const ${name} = await ${chain(others)};\n  return fx(${name}, shared);\n}`,
      () =>
        `async function main() {\n  try {\n    shared = await ${chain()};\n  } catch (error) {\n    fx(error);\n  }\n  fx(shared);\n}`,
      () => `async function main() {\n  fx(await ${chain()});\n  await ${this.chain(scope, 0)};\n}`,
      () => `function main() {\n  setTimeout(() => {\n    ${chain()};\n  });\n}`,
    );
  }
}

/** Chains in pieces, in wrappers, and in places where they must not be waited for. */
class ShapeWriter extends ChainWriter {
  step(scope, name = 'chain') {
    const isPlain = this.number(4) > 0;
    return `${name}.${isPlain ? 'then' : this.pick(['catch', 'finally'])}(${this.handler(scope, 0, isPlain)})`;
  }

  growing(scope) {
    const grow = (names = scope) => `chain = ${this.step(names)};`;
    const start = () =>
      this.one(
        () => this.op(scope),
        () => this.chain(scope, 0),
        () => 'Promise.resolve()',
      );
    const piece = () =>
      this.comment(
        this.one(
          grow,
          () => `if (isSet) ${grow()}`,
          () => `if (!isSet) ${this.braces([grow()])} else ${this.braces(this.many(1, () => 'return chain;'))}`,
          () => `items.forEach(item => ${this.braces([grow([...scope, 'item'])])});`,
          () => `for (const item of items) ${this.braces([grow([...scope, 'item'])])}`,
          () => `chain = items.reduce((previous, item) => ${this.step([...scope, 'item'], 'previous')}, chain);`,
          () => `if (shared) ${grow()}`,
          () => "fx('between');",
        ),
      );
    const opening = this.one(
      () => `let chain = ${start()};`,
      () => `let chain;\nif (isSet) chain = ${start()};\nelse chain = ${start()};`,
    );
    return [
      `const isSet = ${this.flip()};`,
      'const items = [1];',
      opening,
      ...this.many(2, piece),
      `return ${this.one(
        () => this.step(scope),
        () => 'chain',
      )};`,
    ];
  }

  wrapper(scope) {
    const settle = (names) =>
      this.pick([`resolve(${this.plain(names)})`, `resolve(${this.op(names)})`, `reject(${this.pick(names)})`]);
    const handler = (own) => {
      const names = [...scope, 'value'];
      const body = () => [
        ...this.many(1, () => this.pick(['console.log(value);', `if (${this.flip()}) return ${settle(names)};`])),
        `${settle(names)};`,
        ...(this.number(5) === 4 ? ["fx('after');"] : []),
      ];
      return this.one(
        () => own,
        () => `value => ${settle(names)}`,
        () => `value => ${this.braces(body())}`,
      );
    };
    const ending = this.one(
      () => `.then(${handler('resolve')}).catch(${handler('reject')})`,
      () => `.then(${handler('resolve')}, ${handler('reject')})`,
    );
    const guard = this.many(1, () => `if (${this.flip()}) return ${settle(scope)};`);
    return [
      `return new Promise((resolve, reject) => ${this.braces([
        ...guard,
        `${this.one(
          () => this.op(scope),
          () => this.chain(scope, 0),
        )}${ending};`,
      ])});`,
    ];
  }

  program(scope) {
    const chain = () => this.chain(scope, 0);
    const body = this.one(
      () => this.growing(scope),
      () => this.growing(scope),
      () => this.wrapper(scope),
      () => [
        `return [1, 2].reduce((previous, item) => ${this.step([...scope, 'item'], 'previous')}, ${this.op(scope)});`,
      ],
      () => [`${chain()};`, "fx('meanwhile');"],
      () => [`const first = ${chain()};`, `return Promise.all([first, ${chain()}]);`],
      () => [`if (${this.flip()}) throw 'refused';`, `return ${chain()};`],
      () => [
        `setTimeout(() => ${this.braces([`${this.op(scope)}.then(a => { ${chain()}; }).catch(${this.handler(scope, 0, true)});`])});`,
      ],
    );
    return `function main() ${this.braces(body)}`;
  }
}

/** One chain of Bluebird's or Q's, with their own functions and methods. */
class LibraryWriter extends Writer {
  result(scope) {
    return this.one(
      () => this.plain(scope),
      () => this.op(scope),
      () => this.question('risky', scope),
      () => `Lib.reject(${this.pick(scope)})`,
    );
  }

  callback(outer, parameters = 'a') {
    const scope = [...outer, ...parameters.split(', ').filter(Boolean)];
    return this.one(
      () => `(${parameters}) => (${this.result(scope)})`,
      () =>
        `function (${parameters}) ${this.braces([`fx(${this.pick(scope)});`, ...this.many(1, () => `return ${this.result(scope)};`)])}`,
    );
  }

  program(scope) {
    const isQ = this.number(2) === 1;
    const pair = () => `[${this.op(scope)}, ${this.pick(['1', 'id'])}]`;
    const head = this.one(
      () => `Lib${isQ ? '' : '.resolve'}(${this.op(scope)})`,
      () => `Lib.all(${pair()}).spread(${this.callback(scope, 'a, b')})`,
      () => `Lib.resolve(${this.op(scope)}).then(() => ${pair()}).spread(${this.callback(scope, 'a, b')})`,
      () => `Lib.${isQ ? 'fcall' : 'try'}(${this.callback(scope, '')})`,
      isQ && (() => `Lib.when(${this.op(scope)}, ${this.callback(scope)}, ${this.callback(scope)})`),
      !isQ && (() => `Lib.join(${this.op(scope)}, 2, ${this.callback(scope, 'a, b')})`),
      !isQ && (() => `Lib.props({ a: ${this.op(scope)}, b: 2 })`),
      !isQ && (() => `Lib.each([1, 2], ${this.callback(scope)})`),
      !isQ && (() => `Lib.reduce([1, 2], ${this.callback(scope, 'a, b')}, 0)`),
      !isQ && (() => `Lib.${this.pick(['map', 'filter'])}([1, 2], a => ${this.op(['a'])})`),
      !isQ && (() => `Lib.method(${this.callback(scope)})(1)`),
    );
    const link = () =>
      this.one(
        () => `.then(${this.callback(scope)})`,
        () => `.tap(${this.callback(scope)})`,
        () => `.${isQ ? 'fail' : 'caught'}(${this.callback(scope, 'error')})`,
        () => `.${isQ ? 'fin' : 'lastly'}(${this.callback(scope, '')})`,
        () => `.${isQ ? 'thenResolve' : 'return'}(${this.pick(scope)})`,
        () => `.${isQ ? 'thenReject' : 'throw'}(${this.pick(scope)})`,
        !isQ && (() => `.tapCatch(${this.callback(scope, 'error')})`),
        !isQ &&
          (() => `.catch(${this.pick(['Error', 'TypeError', "{ message: 'o0' }"])}, ${this.callback(scope, 'error')})`),
      );
    return `const Lib = require('${isQ ? 'q' : 'bluebird'}');\nfunction main() {\n  return ${head}${this.many(3, link).join('')};\n}`;
  }
}

class AwaitWriter extends Writer {
  /** `place.loop` says whether `break` may be used; `place.depth` how much further statements may nest. */
  exit(scope, place) {
    return this.one(
      () => `return ${this.plain(scope)};`,
      () => 'return;',
      () => `return await ${this.op(scope)};`,
      () => `throw ${this.pick(scope)};`,
      () =>
        `return ${this.one(
          () => `fx(${this.pick(scope)})`,
          () => this.op(scope),
        )};`,
      place.loop && (() => this.pick(['break;', 'continue;'])),
    );
  }

  awaited(scope) {
    const simple = () => `await ${this.op(scope)}`;
    return this.one(
      simple,
      simple,
      simple,
      simple,
      () => `await op('x${this.labels++}', ${this.question('risky', scope)})`,
      () => `[fx(shared), ${simple()}, shared]`,
      () => `${this.flip()} ${this.pick(['&&', '||'])} ${simple()}`,
      () => `${this.flip()} ? ${simple()} : ${this.plain(scope)}`,
      () => `${this.flip()} && [${simple()}]`,
      () => `[...[shared], ${simple()}]`,
    );
  }

  statement(scope, place) {
    const inner = { ...place, depth: place.depth - 1 };
    return this.comment(
      this.one(
        () => `console.log(${this.pick(scope)});`,
        () => `${this.awaited(scope)};`,
        () => `${this.pick(['shared', 'local'])} = ${this.awaited(scope)};`,
        () =>
          this.one(
            () => `fx(${this.pick(scope)});`,
            () => `${this.question('risky')};`,
          ),
        () => `if (${this.flip()}) ${this.exit(scope, place)}`,
        place.depth > 0 &&
          (() =>
            `if (${this.flip()}) ${this.block(scope, inner)}${this.many(1, () => ` else ${this.block(scope, inner)}`).join('')}`),
        place.depth > 0 && (() => this.tryStatement(scope, inner)),
        place.depth > 0 && (() => this.switchStatement(scope, inner)),
        place.depth > 1 && (() => this.loop(scope, { ...inner, loop: true })),
      ),
    );
  }

  switchStatement(scope, place) {
    const subject = `kind${this.comments++}`;
    const body = () =>
      this.one(
        () => `${this.statement(scope, place)}\nbreak;`,
        () => `${this.block(scope, place)}\nbreak;`,
        () => this.braces([this.statement(scope, place), this.exit(scope, place)]),
        () => this.statement(scope, place),
      );
    const start = `const ${subject} = ${this.flip()} ? 1 : ${this.flip()} ? 2 : 3;`;
    const cases = [
      `${this.pick(['case 1:', 'case 0:\ncase 1:'])}\n${body()}`,
      ...this.many(1, () => `case 2:\n${body()}`),
      ...this.many(1, () => `default:\n${body()}`),
    ];
    return `${start}\nswitch (${subject}) ${this.braces(cases)}`;
  }

  loop(scope, place) {
    const counter = `n${this.comments++}`;
    const body = this.block([...scope, counter], place);
    // Each turn asks its questions again.
    this.labels += 3;
    return this.pick([
      `for (const ${counter} of [1, 2]) ${body}`,
      `for (const ${counter} of new Set([1, 2])) ${body}`,
      `for (let ${counter} = 0; ${counter} < 2; ${counter}++) ${body}`,
    ]);
  }

  statements(scope, place, taken) {
    const [name, before] = this.reserve(scope, taken);
    const declares = this.number(2) === 1;
    const first = declares
      ? [...this.many(1, () => this.statement(before, place)), this.comment(`const ${name} = ${this.awaited(before)};`)]
      : [this.statement(scope, place)];
    return [
      ...first,
      ...this.many(2, () => this.statement(scope, place)),
      ...(this.number(3) === 2 ? [this.exit(scope, place)] : []),
    ];
  }

  block(scope, place, taken) {
    return this.braces(this.statements(scope, place, taken));
  }

  catchClause(scope, write) {
    const name = this.pick(['error', 'error', 'a', '']);
    return ` catch ${name && `(${name}) `}${write(name ? [...scope, name, name] : scope, [name])}`;
  }

  tryStatement(scope, place) {
    const handler = () => this.catchClause(scope, (names, taken) => this.block(names, place, taken));
    const finalizer = () => ` finally ${this.braces([this.statement(scope, { depth: 0 })])}`;
    return `try ${this.block(scope, place)}${this.one(handler, handler, finalizer, () => handler() + finalizer())}`;
  }

  program(scope) {
    const names = [...scope, 'local'];
    return `async function main() ${this.braces(['let local;', ...this.statements(names, { depth: 2 })])}`;
  }
}

/** Mostly the try statements that people write: a step or a few, under a short handler. */
class TryWriter extends AwaitWriter {
  constructor(numbers, nests) {
    super(numbers);
    this.nests = nests;
  }

  handler(scope, place, depth) {
    return this.catchClause(scope, (names) =>
      this.braces([
        ...this.many(1, () =>
          this.comment(
            this.one(
              () => `console.error(${this.pick(names)});`,
              () => `console.warn(${this.pick(names)});`,
              () => `fx(${this.pick(names)});`,
              () => `await ${this.op(names)};`,
            ),
          ),
        ),
        ...this.many(1, () =>
          this.one(
            () => `return ${this.plain(names)};`,
            () => this.exit(names, place),
            () => `local = ${this.plain(names)};`,
            () => `throw ${this.pick(names)};`,
            this.nests && depth > 0 && (() => this.attempt(names, place, depth - 1)),
          ),
        ),
      ]),
    );
  }

  attempt(scope, place, depth) {
    const [name, before] = this.reserve(scope);
    const value = (names) =>
      this.one(
        () => `await ${this.op(names)}`,
        () => `await ${this.op(names)}`,
        () => `await ${this.op(names)}`,
        () => this.question('risky', names),
        () => this.awaited(names),
      );
    const step = (names) => this.comment(`${this.pick(['local = ', '', 'shared = ', 'return '])}${value(names)};`);
    const after = () =>
      this.one(
        () => `console.log(${this.pick(scope)});`,
        () => step(scope),
        () => `return ${this.plain(scope)};`,
        () => this.statement(scope, { ...place, depth: 0 }),
      );
    const inner = () => this.attempt(scope, place, depth - 1);
    const declared = () => `const ${name} = ${value(before)};`;
    const isNesting = this.nests && depth > 0;
    const body = this.one(
      isNesting && (() => [declared(), inner()]),
      isNesting && (() => [`await ${this.op(scope)};`, inner(), ...this.many(1, after)]),
      () => [step(scope)],
      isNesting && (() => [inner()]),
      isNesting && (() => [declared(), `if (${name}) ${this.braces([inner()])}`]),
      !isNesting && (() => [step(scope)]),
      () => [declared(), ...this.many(2, after)],
    );
    return this.number(12) === 11 && isNesting
      ? `try ${this.braces([inner()])} finally { fx('done'); }`
      : `try ${this.braces(body)}${this.handler(scope, place, depth)}${this.number(6) === 5 ? " finally { fx('last'); }" : ''}`;
  }

  program(scope) {
    const names = [...scope, 'local'];
    const attempt = (place = {}) => this.attempt(names, place, 2);
    const declaration = this.pick(['let local;', 'let local;', "let local = 'old';", 'var local;']);
    const body = this.one(
      () => [declaration, attempt()],
      () => [declaration, attempt(), 'return fx(local, shared);'],
      () => [declaration, attempt(), 'return null;'],
      () => [declaration, `await ${this.op(scope)};`, attempt(), attempt(), 'fx(local);'],
      () => [
        declaration,
        `for (const id of [1, 2]) ${this.braces([attempt({ loop: true }), ...this.many(1, () => 'fx(local);')])}`,
      ],
      () => [
        `for (const id of [1, 2]) ${this.braces([declaration, attempt({ loop: true }), ...this.many(1, () => 'fx(local);')])}`,
      ],
    );
    return `async function main() ${this.braces(body)}`;
  }
}

const PRELUDE = `const id = 0, ${NAMES.map((name) => `${name} = 'outer ${name}'`).join(', ')};
const never = new Promise(() => {});
let shared;
function named(value) {
  return fx('named', value);
}
`;

export function programs(makeWriter) {
  return fc
    .tuple(fc.array(fc.noBias(fc.nat(2519)), { minLength: 120, maxLength: 120 }), fc.boolean())
    .map(([numbers, keepsSemicolons]) => {
      const code = `${PRELUDE}${makeWriter(numbers).program([...NAMES, 'shared', 'id'])}\n`;
      return keepsSemicolons ? code : code.replace(/;( \/\/.*)?$/gm, '$1').replace(/^(\s*)\[/gm, '$1;[');
    });
}

export const chainPrograms = programs((numbers) => new ChainWriter(numbers));
export const awaitPrograms = programs((numbers) => new AwaitWriter(numbers));
export const tryPrograms = programs((numbers) => new TryWriter(numbers, false));
export const nestedTryPrograms = programs((numbers) => new TryWriter(numbers, true));
export const shapePrograms = programs((numbers) => new ShapeWriter(numbers));
export const libraryPrograms = programs((numbers) => new LibraryWriter(numbers));

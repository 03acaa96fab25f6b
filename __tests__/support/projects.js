// Random projects of several files: a function with a chain, the ways that lead to it, and its callers.
import fc from 'fast-check';
import { Writer } from './programs.js';

class ProjectWriter extends Writer {
  chain() {
    const link = () =>
      this.pick([
        ".then(value => fx('then', value))",
        `.then(value => ${this.op(['value'])})`,
        ".catch(error => fx('caught', error))",
        '.then(value => helpers.step(value))',
        '.then(helpers.step)',
      ]);
    const head = this.pick([this.op(['id']), this.op(['id']), 'helpers.start(id)']);
    return [head, link(), ...this.many(1, link)].join('');
  }

  body() {
    const guard = () =>
      `if (${this.flip()}) ${this.pick(["throw new Error('refused');", "return 'cached';", 'return;', 'return cached;'])}`;
    return this.braces([
      ...this.many(1, () =>
        this.one(
          () => "fx('start');",
          guard,
          () => 'helpers.check(id);',
        ),
      ),
      `${this.pick(['return ', 'return ', ''])}${this.chain()};`,
    ]);
  }

  helpers() {
    const check = this.pick(['', `if (${this.flip()}) throw new Error('invalid');`]);
    return `exports.check = function (id) { ${check} };
exports.start = function (id) { ${this.pick(['', 'exports.check(id);'])} return ${this.op(['id'])}; };
exports.step = ${this.pick(['value => [value]', `value => ${this.op(['value'])}`, "async value => fx('step', value)"])};`;
  }

  /** Each kind exports an object with a `work` method. */
  producer() {
    const body = this.body();
    const code = this.pick([
      `exports.work = function (id) ${body};`,
      `function work(id) ${body}\nmodule.exports = { work };`,
      `module.exports = { work(id) ${body} };`,
      `class Worker { work(id) ${body} }\nmodule.exports = new Worker();`,
      `class Base { work(id) ${body} }\nclass Worker extends Base { work(id) { ${this.pick(['return ', ''])}super.work(id); } }\nmodule.exports = new Worker();`,
      `function Worker() {}\nWorker.prototype.work = function (id) ${body};\nmodule.exports = new Worker();`,
      `class Base { work(id) { return this.step(id); } step(id) { return Promise.resolve(id); } }\nclass Worker extends Base { step(id) ${body} }\nmodule.exports = new Worker();`,
      `const make = () => ({ work: id => ${body} });\nmodule.exports = make();`,
    ]);
    return `const helpers = require('./helpers');\nconst cached = Promise.resolve('old');\n${code}`;
  }

  relay(name) {
    const inner = `const inner = require('./${name}');\n`;
    return this.pick([
      `module.exports = require('./${name}');`,
      `${inner}exports.work = id => inner.work(id);`,
      `${inner}exports.work = function (id) { inner.work(id); };`,
      `${inner}exports.work = inner.work.bind(inner);`,
      `${inner}exports.work = async id => [await inner.work(id)];`,
      `${inner}const call = (target, id) => target.work(id);\nexports.work = id => call(inner, id);`,
      `${inner}const tasks = [];\ntasks.push(id => inner.work(id));\nexports.work = id => tasks[0](id);`,
      `${inner}const tasks = { a: inner };\nconst pick = key => tasks[key];\nexports.work = id => pick('a').work(id);`,
      `${inner}const tasks = new Map().set('a', id => inner.work(id));\nexports.work = id => tasks.get('a')(id);`,
      `${inner}exports.work = id => [id].map(one => inner.work(one))[0];`,
      `${inner}exports.work = id => Reflect.apply(one => inner.work(one), null, [id]);`,
      `${inner}const stubbed = { work: () => Promise.resolve('real') };\nObject.assign(stubbed, { work: id => inner.work(id) });\nexports.work = id => stubbed.work(id);`,
      `${inner}const name = ['wo', 'rk'].join('');\nexports.work = id => inner[name](id);`,
    ]);
  }

  use() {
    const call = 'api.work(1)';
    return this.pick([
      `${call};`,
      `await ${call};`,
      `fx(await ${call});`,
      `try { ${call}; } catch (error) { fx('at once', error); }`,
      `try { await ${call}; } catch (error) { fx('failed', error); }`,
      `await ${this.op(['0'])}.then(() => ${call});`,
      `fx(typeof ${call});`,
      `fx(${call} === ${call});`,
      `setTimeout(() => { try { ${call}; } catch (error) { fx('in timer', error); } });`,
      `await Promise.all([${call}, ${this.op(['0'])}]);`,
    ]);
  }

  project() {
    const files = { 'helpers.js': this.helpers(), 'f0.js': this.producer() };
    const relays = this.number(3);
    for (let index = 1; index <= relays; index++) files[`f${index}.js`] = this.relay(`f${index - 1}`);
    const patch = this.pick(['', '', '', `require('./helpers').step = value => ${this.op(['value'])};\n`]);
    const steps = [
      ...this.many(1, () => `await ${this.op(['0'])};`),
      this.use(),
      "fx('next');",
      ...this.many(1, () => `await ${this.op(['0'])};\n${this.use()}`),
    ];
    return {
      ...files,
      'main.js': `const api = require('./f${relays}');\n${patch}exports.main = async function () ${this.braces(steps)};`,
    };
  }
}

export const projects = fc
  .array(fc.noBias(fc.nat(2519)), { minLength: 60, maxLength: 60 })
  .map((numbers) => new ProjectWriter(numbers).project());

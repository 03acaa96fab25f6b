// The two script blocks of a component share their top-level names.
import { compile } from 'svelte/compiler';
import { expect, test } from 'vitest';
import { transformSource } from '../dist/index.js';

const svelte = (outer, inner) => `<script module>\n${outer}\n</script>\n<script>\n${inner}\n</script>\n`;
const reversed = (outer, inner) => `<script>\n${inner}\n</script>\n<script module>\n${outer}\n</script>\n`;
const vue = (outer, inner) => `<script>\n${outer}\n</script>\n<script setup>\n${inner}\n</script>\n`;
const attempt = (name) => `async function ${name}() {\n  try {\n    await get();\n  } catch {\n    warn();\n  }\n}`;
const run = (code, transform, options) =>
  transformSource(code, { transforms: [transform], path: 'A.svelte', ...options });

test.each([
  [undefined, /function tryCatch/g],
  ['helper.js', /import/g],
  ['await-to-js', /import/g],
])('with the helper %s, a component gets it once, and compiles', (helper, pattern) => {
  for (const layout of [svelte, reversed]) {
    const { code, sites } = run(layout(attempt('a'), attempt('b')), 'try-to-tuple', { helper });
    expect(sites.map(({ status }) => status)).toEqual(['rewritten', 'rewritten']);
    expect(code.match(pattern)).toHaveLength(1);
    expect(/<script module>[^]*?<\/script>/.exec(code)[0]).toMatch(pattern);
    expect(() => compile(code, {})).not.toThrow();
  }
});

test("a new import does not take a name of the other block's", () => {
  const { code } = run(svelte(attempt('a'), 'let to;'), 'try-to-tuple', { helper: 'await-to-js' });
  expect(code).toContain("import { to as to2 } from 'await-to-js';");
});

test.each([undefined, './log.js'])("the handler is the other block's import, with --handler-from %s", (handlerFrom) => {
  const start = "import { logger } from './log.js';";
  expect(
    run(vue(start, "fetch('/');"), 'add-missing-catch', { path: 'A.vue', handler: 'logger.error', handlerFrom }),
  ).toEqual({
    code: vue(start, "fetch('/').catch(error => logger.error(error));"),
    sites: [expect.objectContaining({ status: 'rewritten' })],
  });
});

test.each([
  [
    'sync-throw',
    "function check() { throw new Error('no'); }",
    'function f() { check(); return get().then(a => a.b); }',
  ],
  ['unknown-handler', 'let show = () => {};\nconst f = () => get().then(show);', 'show = null;'],
])("the other block's code causes %s", (reason, outer, inner) => {
  expect(run(svelte(outer, inner), 'then-to-await').sites).toMatchObject([{ reason }]);
});

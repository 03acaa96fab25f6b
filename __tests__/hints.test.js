// The text filter may never pass over a site.
import { expect, test } from 'vitest';
import { transformSource } from '../dist/index.js';
import { mayHaveSites } from '../dist/transforms/catalogue.js';
import { project } from './support/project.js';

const GAPS = ['', ' ', '\n', '\r\n', '\r', '/* why */', ' /* a */ /* b */\t', ' // why\n  ', ' // why\r\n  ', '//\r'];
const SITES = {
  'then-to-await': 'const f = () => a().§then(b => b.c);',
  'try-to-tuple': 'async function f() { try§{ await a(); } catch { b(); } }',
  'try-to-catch': 'async function f() { try§{ await a(); } catch { b(); } }',
  'flatten-try': 'function f() { try§{ a(); try§{ b(); } catch {} } catch {} }',
  'add-missing-catch': "import§('./a.js');",
};

test.each(Object.entries(SITES))('%s finds a site whatever stands between its tokens', (name, template) => {
  for (const code of GAPS.map((gap) => template.replaceAll('§', gap))) {
    expect(transformSource(code, { transforms: [name] }).sites, code).toHaveLength(1);
    expect(mayHaveSites(code, [name]), code).toBe(true);
  }
});

test('prose and try statements do not make then-to-await parse a file', () => {
  expect(mayHaveSites('// Read, then write.\ntry { a(); } catch {} finally {}', ['then-to-await'])).toBe(false);
});

test('a run ends on a file of nothing but comments', () => {
  const folder = project({ 'types.js': `// Types.\n${'/** @typedef {object} T */\n'.repeat(2000)}` });
  expect(folder.run('then-to-await,flatten-try,add-missing-catch . --check').status).toBe(0);
});

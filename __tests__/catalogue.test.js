// The reasons and transforms agree with their docs, examples and modules.
import fs from 'node:fs';
import path from 'node:path';
import { expect, test } from 'vitest';
import { USUAL } from '../dist/analysis/names/usual.js';
import { isAllowable, REASON_CODES, REASONS } from '../dist/engine/reasons.js';
import { TRANSFORM_NAMES } from '../dist/transforms/catalogue.js';
import { project, ROOT } from './support/project.js';

const readDoc = (name) => fs.readFileSync(path.join(ROOT, name), 'utf8');

test.each(REASON_CODES.filter((code) => !['verify-failed', 'guard-failed'].includes(code)))(
  'the example of %s is skipped for that reason',
  (code) => {
    const { example, command } = REASONS[code];
    const name = code === 'types' ? 'example.ts' : 'example.js';
    const sites = (...flags) =>
      JSON.parse(project({ [name]: example }).run([...command.split(' '), name, '--format', 'json', ...flags]).stdout)
        .files[0].sites;
    // Without the flag such a site is converted too, in a form that keeps the deferral.
    expect(sites().map(({ reason }) => reason)).toContain(code === 'starts-sooner' ? undefined : code);
    if (isAllowable(code))
      expect(sites('--allow', code)).toEqual([expect.objectContaining({ status: 'rewritten', allowed: [code] })]);
  },
);

// `npx vitest run catalogue --update` rewrites the page.
test('docs/reasons.md is the catalogue', async () => {
  const rows = REASON_CODES.map(
    (code) => `| [\`${code}\`](#${code}) | ${REASONS[code].summary} | ${isAllowable(code) ? 'yes' : ''} |\n`,
  );
  const sections = REASON_CODES.map((code) => {
    const { meaning, example, command, remedy } = REASONS[code];
    return `## ${code}\n\n${meaning}\n\nWith \`${command}\`:\n\n\`\`\`${code === 'types' ? 'ts' : 'js'}\n${example}\n\`\`\`\n\n${remedy}\n`;
  });
  const intro =
    '# Reasons\n\n<!-- Generated from src/engine/reasons.ts by: npx vitest run catalogue --update -->\n\n' +
    'A skipped site keeps its bytes and is reported with one of these codes, which are stable. `awaitshift explain <reason>` prints the same text.\n\n';
  await expect(
    `${intro}| Reason | In short | \`--allow\` |\n| --- | --- | --- |\n${rows.join('')}\n${sections.join('\n')}`,
  ).toMatchFileSnapshot('../docs/reasons.md');
});

test('docs/names.md is the table of names', async () => {
  const rows = Object.values(USUAL).map(({ meaning, names }) => `| ${meaning} | \`${[...names].join('`, `')}\` |\n`);
  await expect(
    '# Names\n\n<!-- Generated from src/analysis/names/usual.ts by: npx vitest run catalogue --update -->\n\n' +
      'These names are [assumed](assumptions.md#5-a-few-names-have-their-usual-meaning) to have their usual meaning, unless the code shows otherwise. `…` stands for the rest of a name.\n\n' +
      `| Taken as | Names |\n| --- | --- |\n${rows.join('')}`,
  ).toMatchFileSnapshot('../docs/names.md');
});

test.each(TRANSFORM_NAMES)('%s has a module, fixtures and a docs page', async (name) => {
  expect((await import(`../dist/transforms/${name}/index.js`)).transform.name).toBe(name);
  expect(fs.readdirSync(path.join(ROOT, '__testfixtures__', name))).not.toEqual([]);
  expect(readDoc(`docs/${name}.md`)).toMatch(`# ${name}\n`);
  expect(readDoc('README.md')).toContain(`docs/${name}.md`);
});

test('docs/options.md has every option', () => {
  const options = project()
    .run('--help')
    .stdout.match(/(?<=^ {2}(-\w, )?)--[\w-]+/gm);
  expect(options.length).toBeGreaterThan(15);
  expect(options.filter((option) => !readDoc('docs/options.md').includes(option))).toEqual([]);
});

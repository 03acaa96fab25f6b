// Compares the trees of the two parsers.
import { createRequire } from 'node:module';

const load = createRequire(import.meta.url);
const { parseWithBabel } = load('../../dist/syntax/parsers/babel.js');
const { parseWithOxc } = load('../../dist/syntax/parsers/oxc.js');

/** Fields that the product never reads. */
const UNREAD =
  /\.(loc|errors|method|exportKind)$|^File\.(start|end)$|^JSXText\.(value|raw)$|^Arrow\w+\.expression$|^extra\.(?!paren)/;

/** The fields of `value` that are read and not empty. */
function fieldsOf(value, name) {
  if (typeof value !== 'object' || value === null) return [];
  const kind = value.type ?? name;
  return Object.keys(value).filter((key) => !UNREAD.test(`${kind}.${key}`) && !isEmpty(value[key], key));
}

const isEmpty = (value, name) =>
  typeof value === 'object'
    ? !value?.type && fieldsOf(value, name).length === 0
    : value === undefined || value === false || (name === 'importKind' && value === 'value');

/** The first place where two trees differ. */
function differenceIn(babel, oxc, place, name) {
  if (babel === oxc) return undefined;
  if (typeof babel !== 'object' || typeof oxc !== 'object' || babel?.type !== oxc?.type)
    return `${place}: ${babel?.type ?? JSON.stringify(babel)} against ${oxc?.type ?? JSON.stringify(oxc)}`;
  for (const key of new Set([...fieldsOf(babel, name), ...fieldsOf(oxc, name)])) {
    const inner = babel?.type ? `${babel.start} ${babel.type}.${key}` : `${place}.${key}`;
    const found = differenceIn(babel?.[key], oxc?.[key], inner, key);
    if (found) return found;
  }
  return undefined;
}

/** `left to Babel`, `same`, or what differs, by both of oxc's ways to hand over a tree. */
export const compareParsers = (text, extension) =>
  [...new Set([true, false].map((isRaw) => compare(text, extension, isRaw)))].join(', but by JSON ');

function compare(text, extension, isRaw) {
  const dialect = { extension, isEmbedded: false };
  const oxc = parseWithOxc(text, dialect, isRaw);
  if (!oxc) return 'left to Babel';
  let babel;
  try {
    babel = parseWithBabel(text, dialect);
  } catch (error) {
    return `only oxc takes it: ${error.message}`;
  }
  const plain = (parsed) => ({ ...parsed, assigned: [...parsed.assigned].sort() });
  return differenceIn(plain(babel), plain(oxc), '', '') ?? 'same';
}

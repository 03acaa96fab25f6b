// The jobs: checking a package as it was published, and trying one run on it.
import fs from 'node:fs';
import path from 'node:path';
import { CHECKOUT } from './builds.mjs';
import { digest, remembered, remove, slug } from './cache.mjs';
import { compare } from './compare.mjs';
import { install, installName, makeCopy, originalText } from './install.mjs';
import { lintErrors } from './lint.mjs';
import { rewrite } from './rewrite.mjs';
import { runSuite } from './suite.mjs';
import { hasTypes, typeErrors, TYPESCRIPT_VERSION } from './types.mjs';
import { countSites, isBad, newErrors, verdictOf } from './verdicts.mjs';

const copyFor = (entry, label, { work }) =>
  makeCopy(entry, path.join(work, slug(entry.package), `${slug(label)}-${digest(label).slice(0, 4)}`));

const keyOf = (entry, texts, ...more) => [entry, installName(entry), texts, ...more];

/** Runs the tests, unless these very files have passed them. Their output goes beside the copy. */
function passes(entry, copy, texts, { cache, isolation }) {
  const test = async () => {
    const { passed, output } = await runSuite(entry, copy, isolation);
    fs.writeFileSync(`${copy}.log`, output);
    return passed;
  };
  return remembered(keyOf(entry, texts, 'tests', process.version), test, { cache, worthKeeping: Boolean });
}

const checkTypes = (entry, copy, texts, { cache }) =>
  remembered(keyOf(entry, texts, 'types', TYPESCRIPT_VERSION), () => typeErrors(copy), { cache });

const newLintErrors = (entry, texts) =>
  Object.entries(texts).flatMap(([name, text]) => {
    const errors = lintErrors(name, text);
    return errors.length === 0 ? [] : newErrors(lintErrors(name, originalText(entry, name)), errors);
  });

function discard(copy) {
  remove(copy);
  remove(`${copy}.log`);
}

/** Installs the package, and gives the type errors that it has anyway. Throws if its tests fail. */
export async function checkOriginal(entry, options) {
  await install(entry);
  const copy = copyFor(entry, 'original', options);
  const types = hasTypes(copy) ? await checkTypes(entry, copy, {}, options) : undefined;
  if (!(await passes(entry, copy, {}, options))) throw new Error(`its tests fail with no rewrite. See ${copy}.log`);
  if (!options.keep) discard(copy);
  return { types };
}

async function compareWithOther(entry, run, rewritten, options) {
  const copy = copyFor(entry, `${run} against`, options);
  const other = await rewrite(options.otherBuild, run, entry, copy);
  if (!options.keep) discard(copy);
  if (other.failure) return { otherFailed: true };
  return { differences: compare(other, rewritten, (name) => originalText(entry, name)) };
}

export async function tryRun(entry, run, original, options) {
  const copy = copyFor(entry, run, options);
  const rewritten = await rewrite(CHECKOUT, run, entry, copy);
  const { sites, texts, failure } = rewritten;
  const result = { run, ...countSites(sites), types: [], lint: newLintErrors(entry, texts) };
  if (failure) fs.writeFileSync(`${copy}.log`, failure);
  else if (options.otherBuild) Object.assign(result, await compareWithOther(entry, run, rewritten, options));

  const changed = Object.keys(texts).length > 0;
  if (changed && original.types)
    result.types = newErrors(original.types, await checkTypes(entry, copy, texts, options));
  result.verdict = await verdictOf(rewritten, () => passes(entry, copy, texts, options));

  if (isBad(result.verdict)) return { ...result, copy, log: `${copy}.log` };
  if (options.keep && changed) return { ...result, copy };
  discard(copy);
  return result;
}

// What an entry of the list of packages must look like.
export const KINDS = ['q', 'bluebird', 'chains', 'async', 'callbacks', 'typescript'];
const FIELDS = ['package', 'kind', 'paths', 'install', 'test', 'leftOut', 'files', 'note'];

const isPinned = (spec) => /^(@[\w.-]+\/)?[\w.-]+@\d+\.\d+\.\d+(-[\w.]+)?$/.test(spec);

export const nameOf = (entry) => entry.package.slice(0, entry.package.lastIndexOf('@'));

function* problemsOfEntry(entry) {
  const { kind, paths, install = [], test = '', leftOut = {} } = entry;
  for (const field of Object.keys(entry)) if (!FIELDS.includes(field)) yield `"${field}" is no field`;
  for (const spec of [entry.package, ...install]) if (!isPinned(spec)) yield `${spec} needs an exact version`;
  if (!KINDS.includes(kind)) yield `"kind" must be one of ${KINDS.join(', ')}`;
  if (!paths?.length) yield '"paths" is empty';
  if (!test) yield '"test" is empty';
  for (const [pattern, why] of Object.entries(leftOut)) if (!why) yield `"${pattern}" is left out without a reason`;
  if (Object.keys(leftOut).length > 0 !== test.includes('$LEFT_OUT')) yield '"leftOut" and $LEFT_OUT go together';
}

/** All that is wrong with `list`, as sentences. */
export const problemsOf = (list) =>
  list.flatMap((entry, index) => {
    const isRepeat = list.findIndex((other) => other.package === entry.package) < index;
    const problems = [...problemsOfEntry(entry), ...(isRepeat ? ['it is listed twice'] : [])];
    return problems.map((problem) => `${entry.package}: ${problem}`);
  });

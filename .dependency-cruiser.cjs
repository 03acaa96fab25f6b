/** Imports run down this list. */
const LAYERS = ['eslint', 'cli', 'driver', 'transforms', 'engine', 'printing', 'project', 'analysis', 'syntax'];

const forbid = (name, from, to) => ({ name, severity: 'error', from, to });

module.exports = {
  forbidden: [
    forbid('no-circle', {}, { circular: true }),
    forbid(
      'transforms-stand-alone',
      { path: '^src/transforms/([^/]+)/' },
      { path: '^src/transforms/', pathNot: '^src/transforms/$1/' },
    ),
    ...LAYERS.map((layer, index) =>
      forbid(
        `${layer}-imports-downward`,
        // A module.ts is an entry point, as index.ts is.
        { path: `^src/${layer}/`, pathNot: '^src/transforms/.*/module.ts' },
        { path: `^src/(${['index', ...LAYERS.slice(0, index)].join('|')})\\b` },
      ),
    ),
  ],
  // An import of types ties two files together as much as any other.
  options: { includeOnly: '^src/', tsPreCompilationDeps: true },
};

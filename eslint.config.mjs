import js from '@eslint/js';
import { defineConfig, globalIgnores } from 'eslint/config';
import globals from 'globals';
import tseslint from 'typescript-eslint';

/** Imports run one way: cli → transforms → engine → analysis. */
const layer = (folder, forbidden) => ({
  files: [`src/${folder}/*.ts`],
  rules: { 'no-restricted-imports': ['error', { patterns: forbidden.map((regex) => ({ regex })) }] },
});

export default defineConfig(
  globalIgnores(['dist', '__testfixtures__']),
  js.configs.recommended,
  { languageOptions: { globals: globals.node } },
  { files: ['bin/*.js', 'bench/*.cjs'], languageOptions: { sourceType: 'commonjs' } },
  {
    files: ['**/*.ts'],
    extends: [tseslint.configs.strict],
    rules: {
      '@typescript-eslint/consistent-type-assertions': ['error', { assertionStyle: 'never' }],
      '@typescript-eslint/explicit-module-boundary-types': 'error',
    },
  },
  layer('analysis', ['/(engine|transforms|cli)/']),
  layer('engine', ['/(transforms|cli)/']),
  layer('transforms/*', ['/cli/', '^\\.\\./[a-z-]+/']),
);

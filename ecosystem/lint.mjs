// The errors that ESLint's recommended rules find in a text.
import js from '@eslint/js';
import { Linter } from 'eslint';
import globals from 'globals';
import tseslint from 'typescript-eslint';

const configFor = (sourceType) => [
  { files: ['**/*.{js,jsx,cjs,mjs,ts,tsx,cts,mts}'], ...js.configs.recommended },
  { languageOptions: { sourceType, globals: globals.node, parserOptions: { ecmaFeatures: { jsx: true } } } },
  {
    files: ['**/*.{ts,tsx,cts,mts}'],
    languageOptions: { parser: tseslint.parser, sourceType: 'module' },
    plugins: { '@typescript-eslint': tseslint.plugin },
    // These core rules misread types and overloads. The type checker covers all but the last.
    rules: {
      'no-undef': 'off',
      'no-redeclare': 'off',
      'no-dupe-class-members': 'off',
      'no-unused-vars': 'off',
      '@typescript-eslint/no-unused-vars': 'error',
    },
  },
];

const linter = new Linter();

// An unused parameter that becomes an unused variable is the same error in other words.
const reword = (message) => message.replace(/is (defined|assigned a value) but never used/, 'is never used');

/** Each error is without its position, which a rewrite shifts. */
export function lintErrors(name, source) {
  // ESLint no longer reads these comments, and warns of each.
  const text = source.replaceAll('eslint-env', '');
  let messages = linter.verify(text, configFor('commonjs'), name);
  if (messages.some(({ fatal }) => fatal)) messages = linter.verify(text, configFor('module'), name);
  return messages
    .filter(({ severity }) => severity === 2)
    .map(({ ruleId, message }) => `${name}: ${ruleId ?? 'syntax'}: ${reword(message)}`);
}

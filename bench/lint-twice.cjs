// Lints one file twice with our rule, as an editor does, and prints the seconds of the second time.
const fs = require('node:fs');
const { Linter } = require('eslint');
const awaitshift = require('../dist/eslint/index.js');

const file = process.argv[2];
const config = {
  languageOptions: { parserOptions: { ecmaFeatures: { jsx: true } } },
  plugins: { awaitshift },
  rules: { 'awaitshift/then-to-await': 'warn' },
};
const [linter, text] = [new Linter(), fs.readFileSync(file, 'utf8')];

linter.verify(text, config, file);
const start = performance.now();
const messages = linter.verify(`${text}// edited\n`, config, file);
console.log((performance.now() - start) / 1000);
if (!messages.some(({ fix }) => fix)) throw new Error(`the rule found nothing: ${JSON.stringify(messages)}`);

// The command line's grammar.
import { createRequire } from 'node:module';
import { Command, InvalidArgumentError, Option } from 'commander';
import { FORMATS, type Shard, shardFrom } from '../driver/request.js';
import { ALLOWABLE_REASONS } from '../engine/reasons.js';
import { CATALOGUE, TRANSFORM_NAMES } from '../transforms/catalogue.js';
import { print } from './terminal.js';

export const words = (text: string): string[] =>
  text
    .split(',')
    .map((word) => word.trim())
    .filter((word) => word !== '');
const collectWords = (text: string, earlier: string[] = []): string[] => [...earlier, ...words(text)];
const collect = (text: string, earlier: string[] = []): string[] => [...earlier, text];

function parseJobs(text: string): number {
  if (!/^[1-9]\d*$/.test(text)) throw new InvalidArgumentError('Give a whole number from 1 up.');
  return Number(text);
}

function parseShard(text: string): Shard {
  const shard = shardFrom(text);
  if (!shard) throw new InvalidArgumentError('Give i/n with i from 1 to n, such as 2/4.');
  return shard;
}

function version(): string {
  const manifest: { version: string } = createRequire(__filename)('awaitshift/package.json');
  return manifest.version;
}

const EPILOGUE = `
Transforms:
${TRANSFORM_NAMES.map((name) => `  ${name.padEnd(19)}${CATALOGUE[name].summary}`).join('\n')}
  ./path/to/module   anyone's jscodeshift transform

Examples:
  awaitshift then-to-await src --dry-run
  awaitshift then-to-await,flatten-try src --verify "npm test"
  awaitshift explain sync-throw

Exit status: 0 done, 1 --check found changes, 2 a usage error or a file that failed.`;

export function defineCommand(): Command {
  return new Command('awaitshift')
    .usage(
      '[transform[,transform…]] [path…] [options] [-- options of a jscodeshift module]\n       awaitshift explain [reason]',
    )
    .description('Rewrites async and error-handling code. A site keeps its behaviour, or is skipped with a reason.')
    .argument('[transform]')
    .argument('[path...]')
    .version(version())
    .optionsGroup('What to do:')
    .option('-d, --dry-run', 'write nothing; print a diff that git apply takes')
    .addOption(new Option('--dry').implies({ dryRun: true }).hideHelp())
    .option('--check', 'write nothing; list the files that would change')
    .addOption(
      new Option('--verify <command>', 'run this after writing, and restore the files that make it fail').conflicts([
        'dryRun',
        'dry',
        'check',
        'stdinFilepath',
      ]),
    )
    .addOption(
      new Option('-i, --interactive', 'show each changed function, and ask whether to write it').conflicts([
        'dryRun',
        'dry',
        'check',
        'stdinFilepath',
      ]),
    )
    .option('--prettier', "format the changed files with the project's Prettier, where it found them clean")
    .option('--config <file>', 'the configuration (default: the nearest awaitshift.config.json)')
    .option('--no-config', 'read no configuration')
    .option('--show-skipped', 'list every skipped site with its reason')
    .addOption(new Option('--format <format>', 'the report').choices(FORMATS).default('pretty'))
    .option('-j, --jobs <n>', 'workers (default: suits the machine and the work)', parseJobs)
    .optionsGroup('Which files:')
    .option('--ignore <pattern>', 'leave out what this line of a .gitignore would; may be repeated', collect)
    .option('--ignore-unknown', 'pass over named files of other kinds, as for lint-staged')
    .option('--no-gitignore', 'also take files that git ignores')
    .option('--since <git-ref>', 'only sites on lines changed since the merge base with this ref')
    .option('--shard <i/n>', 'only a stable share of the files', parseShard)
    .addOption(
      new Option('--stdin-filepath <name>', 'read standard input as this file, and print the result').conflicts([
        'shard',
        'since',
      ]),
    )
    .optionsGroup('Which sites:')
    .option('--allow <reasons>', `also rewrite sites skipped for: ${ALLOWABLE_REASONS.join(', ')}`, collectWords)
    .option('--unsafe', 'allow all of those')
    .option('--closed', 'no code outside the project calls it, even if it is a published package')
    .option('--no-types', 'do not ask or run the TypeScript checker')
    .option('--not-promise <name>', 'chains on this name or module are not promises; may be repeated', collectWords)
    .optionsGroup('For some transforms:')
    .option(
      '--floating <mode>',
      'then-to-await: iife wraps floating chains in (async () => {…})(); the default is skip',
    )
    .option('--extract', 'then-to-await, flatten-try: move what cannot change in place into a function')
    .option('--assume-promises', 'await-to-then, try-to-catch: take every awaited call for a promise')
    .option('--order <order>', 'try-to-tuple: error-first (default) or value-first')
    .option('--shape <shape>', 'try-to-tuple: tuple (default), or object for { data, error }')
    .option(
      '--helper <file>',
      "try-to-tuple: the helper's file, created if absent; your own <module>#<name>; or await-to-js",
    )
    .option('--handler <expression>', 'add-missing-catch: the function that gets each error (default: console.error)')
    .option('--handler-from <module>', "add-missing-catch: import the handler's root name from here")
    .option('--wrap <module>', 'add-missing-catch: hand async routes to this wrapper, <module> or <module>#<name>')
    .option('--void', 'add-missing-catch: mark floating calls that cannot reject with void')
    .addHelpText('after', EPILOGUE)
    .showHelpAfterError('Run awaitshift --help for the options.')
    .configureOutput({ writeOut: print })
    .exitOverride();
}

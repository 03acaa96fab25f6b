// The options of a run, and their checking. Loads no parser.
import { OptionError } from './errors.js';
import { ALLOWABLE_REASONS, type AllowableReason, isAllowable, REASONS } from './reasons.js';
import { oneOf, unknownWord } from './suggest.js';

export type Order = 'error-first' | 'value-first';
export type Shape = 'tuple' | 'object';
/** How a helper's result is laid out. */
export type Layout = Order | 'object';
export type Floating = 'skip' | 'iife';

/** First and last line, both included, starting at 1. */
export type LineRange = readonly [number, number];

export interface Options {
  /** The file's name. Its extension chooses the dialect; the default is JavaScript. */
  readonly path?: string;
  /** The `type` in the file's package.json. It decides how to write an import where the file does not show it. */
  readonly packageType?: 'module' | 'commonjs';
  /** Judgement calls to rewrite anyway. */
  readonly allow?: readonly AllowableReason[];
  /** Allows all of them. */
  readonly unsafe?: boolean;
  /** Only sites that touch these lines. */
  readonly lines?: readonly LineRange[];
  /** then-to-await: `iife` wraps floating chains in an async function. */
  readonly floating?: Floating;
  /** then-to-await and flatten-try: moves code that cannot be rewritten in place into a function of its own. */
  readonly extract?: boolean;
  /** More names or modules whose chains are not promises. */
  readonly notPromise?: readonly string[];
  /** Takes every awaited call for a promise. */
  readonly assumePromises?: boolean;
  /** try-to-tuple: the order within the tuple. */
  readonly order?: Order;
  /** try-to-tuple: `object` gives `{ data, error }`. */
  readonly shape?: Shape;
  /** try-to-tuple: `await-to-js`, a file to import the helper from, named relative to the same folder as `path`, or `file#name` for a function of your own. */
  readonly helper?: string;
  /** add-missing-catch: an expression for the function that gets each error. */
  readonly handler?: string;
  /** add-missing-catch: the module that exports the handler's root name. */
  readonly handlerFrom?: string;
  /** add-missing-catch: `module` or `module#name`, a wrapper for async routes. */
  readonly wrap?: string;
  /** add-missing-catch: marks a floating call that cannot reject with `void`. */
  readonly void?: boolean;
}

/** The options of a run over files, besides those that concern the code. */
export interface FileOptions {
  /** The folder that paths count from. The default is the process's. */
  readonly cwd?: string;
  /** `true` reads the nearest configuration, and a path reads that one. The default is none. */
  readonly config?: boolean | string;
  /** Writes nothing, and puts each file's diff in the report. */
  readonly dryRun?: boolean;
  /** Writes nothing. */
  readonly check?: boolean;
  /** Lines of a .gitignore. */
  readonly ignore?: readonly string[];
  /** `false` also takes the files that git ignores. */
  readonly gitignore?: boolean;
  /** Only sites on lines changed since the merge base with this git ref. */
  readonly since?: string;
  /** A shell command to run after writing. The files that make it fail are restored. */
  readonly verify?: string;
  /** Such as `2/4`. */
  readonly shard?: string;
  readonly jobs?: number;
  /** `false` leaves the type checker out. */
  readonly types?: boolean;
  /** No code outside the project calls it. */
  readonly closed?: boolean;
}

/** Options as they arrive from a command line, before their words are checked. */
export type LooseOptions = Omit<Options, 'allow' | 'floating' | 'order' | 'shape'> & {
  readonly shape?: string;
  readonly allow?: readonly string[];
  readonly floating?: string;
  readonly order?: string;
};

/** What the checker said about a site's rewrite. After the first complaint it is written with more types; a final one skips it. */
export interface Complaint {
  readonly message: string;
  readonly isFinal: boolean;
}

export interface Settings extends Pick<
  Options,
  'packageType' | 'lines' | 'helper' | 'handler' | 'handlerFrom' | 'wrap' | 'void'
> {
  readonly path: string;
  readonly allow: ReadonlySet<AllowableReason>;
  readonly floating: Floating;
  readonly notPromise: readonly string[];
  readonly assumePromises: boolean;
  readonly extract: boolean;
  readonly layout: Layout;
  /** Set by the run: only the sites that start inside these spans of the file. */
  readonly within?: readonly { readonly start: number; readonly end: number }[];
  /** Set by the run when a rewrite may not rely on one in another file. */
  readonly isAlone?: boolean;
  /** By `siteKey`. Set by the run, for a file that the type checker looks after. */
  readonly complaints?: ReadonlyMap<string, Complaint>;
}

export const AWAIT_TO_JS = 'await-to-js';

/** The parts of `module#name`. A module may itself start with `#`. */
export function splitExport(text: string): { module: string; name?: string } {
  const [, module = text, name] = /^(.+)#([\p{ID_Start}$_][\p{ID_Continue}$]*)$/u.exec(text) ?? [];
  return { module, name };
}

/** The options that may differ from file to file. */
export const PER_FILE_KINDS = {
  allow: 'array',
  unsafe: 'boolean',
  floating: 'string',
  extract: 'boolean',
  notPromise: 'array',
  assumePromises: 'boolean',
  handler: 'string',
  handlerFrom: 'string',
  wrap: 'string',
  void: 'boolean',
} as const;
/** All that a flag or a configuration can set. */
export const STORED_KINDS = { ...PER_FILE_KINDS, order: 'string', shape: 'string', helper: 'string' } as const;

const KINDS = { path: 'string', packageType: 'string', lines: 'array', ...STORED_KINDS } satisfies Record<
  keyof Options,
  string
>;

/**
 * For options that come from code, where nothing has checked their names and types. `more` adds the kinds of further ones.
 * Gives a complaint for each name that is unknown.
 */
export function checkKinds(options: unknown, more: Readonly<Record<string, string>>): string[] {
  if (typeof options !== 'object' || options === null)
    throw new OptionError("Give the options as an object, such as { transforms: ['then-to-await'] }.");
  const kinds = new Map(Object.entries({ ...KINDS, ...more }));
  return Object.entries(options).flatMap(([key, value]) => {
    const kind = kinds.get(key);
    if (kind === undefined) return unknownWord('option', key, [...kinds.keys()]);
    if (value !== undefined && !kind.split(' or ').includes(Array.isArray(value) ? 'array' : typeof value))
      throw new OptionError(`The ${key} option must be ${kind === 'array' ? 'an' : 'a'} ${kind}.`);
    if (Array.isArray(value) && key !== 'lines' && value.some((item) => typeof item !== 'string'))
      throw new OptionError(`The ${key} option must hold strings.`);
    return [];
  });
}

/** The part of `all` that is among the stored options, and is set. */
export const storedIn = (all: LooseOptions): LooseOptions =>
  Object.fromEntries(Object.entries(all).filter(([key, value]) => key in STORED_KINDS && value !== undefined));

/** Like `checkKinds`, for a run that may write files, where a mistyped `dryRun` must not pass. */
export function checkKindsStrictly(options: unknown, more: Readonly<Record<string, string>>): void {
  const [complaint] = checkKinds(options, more);
  if (complaint) throw new OptionError(complaint);
}

export function settingsFrom(options: LooseOptions): Settings {
  if (options.lines?.some((range) => !Array.isArray(range)))
    throw new OptionError('The lines option must hold ranges, as in [[1, 20]].');
  const {
    path = 'input.js',
    packageType,
    lines,
    helper,
    handler,
    handlerFrom,
    notPromise = [],
    assumePromises = false,
    extract = false,
  } = options;
  const allowed = (options.allow ?? []).map(allowable);
  const order = oneOf<Order>('order', options.order ?? 'error-first', ['error-first', 'value-first']);
  const floating = oneOf<Floating>('--floating mode', options.floating ?? 'skip', ['skip', 'iife']);
  const shape = oneOf<Shape>('shape', options.shape ?? 'tuple', ['tuple', 'object']);
  if (shape === 'object' && (helper === AWAIT_TO_JS || order !== 'error-first'))
    throw new OptionError('--shape object has no order, and await-to-js gives a tuple. Leave out one of the options.');
  if (helper === AWAIT_TO_JS && order !== 'error-first')
    throw new OptionError('await-to-js gives the error first, so it cannot go with --order value-first.');
  if (helper !== undefined && helper !== AWAIT_TO_JS && !/(?<!\.d)\.[cm]?[jt]s$/.test(splitExport(helper).module)) {
    throw new OptionError(
      `--helper ${helper}: give ${AWAIT_TO_JS}, an alias of your tsconfig.json, or a file that ends in .js, .mjs, .cjs, .ts, .mts or .cts.`,
    );
  }
  if (handlerFrom !== undefined && handler === undefined)
    throw new OptionError('--handler-from needs --handler, to say what to import.');
  return {
    path,
    packageType,
    lines,
    helper,
    handler,
    handlerFrom,
    wrap: options.wrap,
    void: options.void,
    notPromise,
    assumePromises,
    extract,
    layout: shape === 'object' ? shape : order,
    floating,
    allow: new Set(options.unsafe ? ALLOWABLE_REASONS : allowed),
  };
}

function allowable(word: string): AllowableReason {
  if (Object.hasOwn(REASONS, word) && !isAllowable(word)) {
    throw new OptionError(`The reason ${word} cannot be allowed. Choose from: ${ALLOWABLE_REASONS.join(', ')}.`);
  }
  return oneOf('reason', word, ALLOWABLE_REASONS);
}

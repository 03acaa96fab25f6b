import type { AllowableReason, Reason } from './reasons.js';

export type Verdict =
  | {
      readonly status: 'rewritten';
      /** The reasons that had to be allowed for this site. */
      readonly allowed?: readonly AllowableReason[];
    }
  | {
      readonly status: 'skipped';
      readonly reason: Reason;
      readonly message: string;
      /** `path:line` of the code that would notice the rewrite. With it, allowing the reason does not help. */
      readonly evidence?: string;
    };

/** One chain, `try` statement or async function. `line` and `column` start at 1 and refer to the original text. */
export type Site = { readonly transform: string; readonly line: number; readonly column: number } & Verdict;

export interface TransformResult {
  readonly code: string;
  readonly sites: readonly Site[];
  /** Set when `code` imports the file named by the `helper` option: the module style it does so in. */
  readonly helperImport?: 'esm' | 'commonjs';
  /** Never set, since a lone text relies on no other file. */
  readonly reliances?: readonly string[];
  /** What the user should check in the new code, if anything. */
  readonly warnings?: readonly string[];
}

/** The part of jscodeshift's transform signature that is used here. */
export type JscodeshiftTransform = (
  file: { readonly path: string; readonly source: string },
  api?: { readonly report?: (message: string) => void },
  options?: Readonly<Record<string, unknown>>,
) => string;

/** The function is the module, and its default export too. */
export type JscodeshiftModule = JscodeshiftTransform & { readonly default: JscodeshiftTransform };

export interface Totals {
  readonly files: number;
  readonly changed: number;
  readonly failed: number;
  readonly rewritten: number;
  readonly skipped: number;
}

/** What `--format json` prints. */
export interface JsonReport {
  readonly version: 1;
  readonly files: readonly {
    readonly path: string;
    readonly changed: boolean;
    readonly error: string | null;
    /** Present in a dry run. */
    readonly diff?: string;
    readonly sites: readonly Site[];
  }[];
  readonly summary: Totals;
}

/** The start of a warning that is about the project, and so is given once for a run. */
export const ASYNC_IS_NEWER = 'async functions are newer than what the project allows by';

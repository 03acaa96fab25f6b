import type { AllowableReason, Reason } from './reasons.js';

export type Verdict =
  | {
      readonly status: 'rewritten';
      /** The reasons that had to be allowed for this site. */
      readonly allowed?: readonly AllowableReason[];
    }
  | { readonly status: 'skipped'; readonly reason: Reason; readonly message: string };

/** One chain, `try` statement or async function. `line` and `column` start at 1 and refer to the original text. */
export type Site = { readonly transform: string; readonly line: number; readonly column: number } & Verdict;

export interface TransformResult {
  readonly code: string;
  readonly sites: readonly Site[];
  /** Set when `code` imports the file named by the `helper` option: the module style it does so in. */
  readonly helperImport?: 'esm' | 'commonjs';
}

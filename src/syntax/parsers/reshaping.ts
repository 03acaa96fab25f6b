// What the tables of reshapers share.
import type * as Oxc from 'oxc-parser';
import * as t from '../nodes.js';

/** A node of either parser. */
export interface Loose {
  type: string;
  start: number;
  end: number;
  extra?: Record<string, unknown>;
  [field: string]: unknown;
}

export interface Reshaping {
  readonly text: string;
  readonly reshape: Reshaper;
  /** The text has rare syntax that is left to Babel. */
  isRefused: boolean;
  /** Where each `await` starts that no function has claimed yet. */
  readonly awaits: number[];
  /** The nodes that may assign to a name. */
  readonly writes: t.Node[];
}

/** Gets a node whose children are Babel's already. It returns a new node, or else leaves or changes this one. */
export type Reshaper<T = unknown> = (node: T & Loose, state: Reshaping) => Loose | undefined;

export const isLoose = (value: unknown): value is Loose => typeof value === 'object' && value !== null;

const ABSENT: Loose = Object.freeze({ type: '', start: 0, end: 0 });

/** A field's node, or an empty one where it has none. */
export const loose = (value: unknown): Loose => (isLoose(value) ? value : ABSENT);

export const looseList = (value: unknown): Loose[] => (Array.isArray(value) ? value.filter(isLoose) : []);

/** Whether a node that has been reshaped is one of Babel's. */
export const isReshaped = (node: Loose): node is Loose & t.Node => node.type in t.VISITOR_KEYS;

export const refuse = (state: Reshaping, isRare: unknown): undefined => void (state.isRefused ||= !!isRare);

export type Table = { readonly [T in Oxc.Node['type']]?: Reshaper<Oxc.Node & { type: T }> };

export const withTypeParameters: Reshaper = (node) =>
  node.typeArguments ? Object.assign(node, { typeParameters: node.typeArguments, typeArguments: null }) : undefined;

/** In TypeScript's tree, each part of a template starts and ends with its delimiters. */
export function trimTemplate({ start, quasis }: Pick<Oxc.TemplateLiteral, 'start' | 'quasis'>): undefined {
  if (quasis[0]?.start === start)
    for (const part of quasis) [part.start, part.end] = [part.start + 1, part.end - (part.tail ? 1 : 2)];
}

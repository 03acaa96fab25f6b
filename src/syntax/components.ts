// Finds the scripts in a file: the whole of it, or the script blocks of a Vue or Svelte component.
import type * as Vue from '@vue/compiler-core';
import { createRequire } from 'node:module';
import { parse, ParseError, type Dialect } from './parse.js';
import type { Span } from './shapes.js';

export interface Script extends Span, Dialect {
  /** Vue's setup block or Svelte's instance block, as opposed to the module block. */
  readonly isInner: boolean;
}

// The parsers are large, so each is loaded when its first file comes.
const load = createRequire(__filename);

export function scriptsIn(text: string, path: string): Script[] {
  // A byte-order mark is not code, and would hide a shebang.
  const start = text.startsWith('\ufeff') ? 1 : 0;
  const extension = /\.(\w+)$/.exec(path)?.[1]?.toLowerCase() ?? languageOf(text.slice(start));
  if (extension !== 'vue' && extension !== 'svelte')
    return [{ start, end: text.length, extension, isEmbedded: false, isInner: false }];
  const markup = ' '.repeat(start) + text.slice(start);
  return (extension === 'vue' ? vueBlocks(markup) : svelteBlocks(markup)).flatMap(({ lang, ...block }) => {
    const extension = LANGUAGES.get(lang || 'js');
    return extension ? [{ ...block, extension, isEmbedded: true }] : [];
  });
}

/** For a script with no extension. */
function languageOf(text: string): string {
  const parses = (extension: string): boolean => {
    try {
      return !!parse(text, { extension, isEmbedded: false });
    } catch {
      return false;
    }
  };
  return /^#!.*\b(tsx|ts-node)\b/.test(text) || (!parses('js') && parses('ts')) ? 'ts' : 'js';
}

const LANGUAGES = new Map(
  Object.entries({ js: 'js', javascript: 'js', babel: 'js', jsx: 'jsx', ts: 'ts', typescript: 'ts', tsx: 'tsx' }),
);

interface ScriptBlock extends Span {
  readonly lang: string | undefined;
  readonly isInner: boolean;
}

function vueBlocks(text: string): ScriptBlock[] {
  const { baseParse, NodeTypes }: typeof Vue = load('@vue/compiler-core');
  const errors: Vue.CompilerError[] = [];
  const root = baseParse(text, {
    parseMode: 'sfc',
    onError: (error) => errors.push(error),
    isVoidTag: (tag) => VOID_TAGS.has(tag),
  });
  const blocks = root.children.flatMap((node) =>
    node.type === NodeTypes.ELEMENT && node.tag === 'script' ? [node] : [],
  );
  // Trouble in the template matters only if it may have hidden a script or cut one short.
  const [error] = errors;
  if (error && (blocks.length === 0 || blocks.some(({ loc }) => !/(<\/script\s*|\/)>$/.test(loc.source))))
    throw new ParseError(error.message, error.loc?.start.offset);
  return blocks.flatMap(({ innerLoc, props }) => {
    const lang = props.find(({ name }) => name === 'lang');
    return innerLoc
      ? [
          {
            start: innerLoc.start.offset,
            end: innerLoc.end.offset,
            lang: lang?.type === NodeTypes.ATTRIBUTE ? lang.value?.content : undefined,
            isInner: props.some(({ name }) => name === 'setup'),
          },
        ]
      : [];
  });
}

const VOID_TAGS = new Set([
  'area',
  'base',
  'br',
  'col',
  'embed',
  'hr',
  'img',
  'input',
  'link',
  'meta',
  'param',
  'source',
  'track',
  'wbr',
]);

/** The part of Svelte's syntax tree that is used here. */
interface SvelteScript {
  readonly content: Span;
  readonly attributes: readonly {
    readonly name: string;
    readonly value: true | readonly { readonly data?: string }[];
  }[];
}

interface SvelteCompiler {
  parse(text: string, options: { modern: true }): Partial<Record<'instance' | 'module', SvelteScript | null>>;
}

function svelteBlocks(text: string): ScriptBlock[] {
  const svelte: SvelteCompiler = load('svelte/compiler');
  try {
    const { instance, module } = svelte.parse(withShortLanguage(text), { modern: true });
    return [instance, module].flatMap((script) => {
      const lang = script?.attributes.find(({ name }) => name === 'lang')?.value;
      return script
        ? [
            {
              start: script.content.start,
              end: script.content.end,
              lang: lang === true ? undefined : lang?.[0]?.data,
              isInner: script === instance,
            },
          ]
        : [];
    });
  } catch (error) {
    if (!(error instanceof Object && 'position' in error && Array.isArray(error.position) && 'message' in error))
      throw error;
    const at = Number(error.position[0]);
    const blanked = ['style', 'template', 'script'].reduce((rest, tag) => withoutBlockAt(rest, tag, at), text);
    if (blanked !== text) return svelteBlocks(blanked);
    throw new ParseError(String(error.message).split('\n')[0] ?? '', at);
  }
}

/** Svelte's parser knows TypeScript only as `ts`. The padding keeps every offset. */
const withShortLanguage = (text: string): string => text.replace(/\blang=(["'])typescript\1/g, 'lang="ts"        ');

/** Svelte's parser knows no Sass, Pug or CoffeeScript, so a block that it stumbles on is blanked out. */
function withoutBlockAt(text: string, tag: string, at: number): string {
  const open = text.lastIndexOf(`<${tag}`, at);
  const [start, end] = [text.indexOf('>', open) + 1, text.indexOf(`</${tag}`, open)];
  return open >= 0 && start <= at && at <= end
    ? text.slice(0, start) + ' '.repeat(end - start) + text.slice(end)
    : text;
}

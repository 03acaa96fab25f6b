// The parsed files of the project, kept while there is room.
import type { Surroundings } from '../analysis/surroundings.js';
import { forgetPaths } from '../syntax/babel.js';
import { scriptsIn } from '../syntax/components.js';
import { placedAt } from '../syntax/home.js';
import { isStackOverflow, ParseError } from '../syntax/parse.js';
import type { Path } from '../syntax/shapes.js';
import { Source } from '../syntax/source.js';
import { DEFAULT_STYLE } from '../syntax/style.js';
import { positionsIn } from '../syntax/text.js';
import { SOURCE } from './inventory.js';

/** A larger neighbour is a bundle or data. It is searched for words but not parsed, so that it cannot exhaust a worker. */
const MAX_CHARACTERS_PARSED = 1_000_000;
/** Trees take about 40 times the memory of their text. */
const KEPT_CHARACTERS = 12_000_000;

export class Trees {
  private readonly parsed = new Map<string, readonly Path[] | undefined>();
  private size = 0;

  /** The program of each script in `file`; nothing if it is not code that can be parsed. */
  of(file: string, text: string, surroundings: Surroundings): readonly Path[] | undefined {
    if (!this.parsed.has(file)) {
      const isCode = (SOURCE.test(file) || text.startsWith('#!')) && text.length <= MAX_CHARACTERS_PARSED;
      this.parsed.set(file, isCode ? programsIn(text, file, surroundings) : undefined);
      if (isCode) this.size += text.length;
    }
    return this.parsed.get(file);
  }

  /** Call when no path is in use. */
  trim(): void {
    if (this.size > 0 && this.size < KEPT_CHARACTERS) return;
    this.parsed.clear();
    this.size = 0;
    forgetPaths();
  }
}

function programsIn(text: string, file: string, surroundings: Surroundings): Path[] | undefined {
  const lineOf = (at: number): number => positionsIn(text)(at).line;
  try {
    return scriptsIn(text, file).map(
      (script) =>
        new Source(
          text.slice(script.start, script.end),
          { ...script, isReadOnly: true, placement: placedAt(script.start, lineOf, surroundings) },
          DEFAULT_STYLE,
        ).program,
    );
  } catch (error) {
    if (error instanceof ParseError || isStackOverflow(error)) return undefined;
    throw error;
  }
}

/** What a component has besides its scripts. */
export function markupOf(text: string, file: string): string {
  if (!/\.(vue|svelte)$/i.test(file)) return '';
  try {
    return scriptsIn(text, file)
      .toSorted((a, b) => b.start - a.start)
      .reduce((rest, { start, end }) => rest.slice(0, start) + rest.slice(end), text);
  } catch {
    return text;
  }
}

// Where a place of the original file is once the rewrite has been written.
import { indentAt, type Position } from '../syntax/text.js';
import { changesBetween } from './diff.js';

/** This much of a site's text is looked for among the lines that replaced its own. */
const SAMPLE_LENGTH = 20;

export function newPositions(before: string, after: string): (position: Position) => Position {
  const [old = [], updated = []] = [before, after].map((text) => text.replace(/^\ufeff/, '').split(/\r\n?|\n/));
  // Moved code is mostly indented anew.
  const changes = changesBetween(
    old.map((line) => line.trim()),
    updated.map((line) => line.trim()),
  );
  return ({ line, column }) => {
    const text = old[line - 1] ?? '';
    const change = changes.findLast(({ oldStart }) => oldStart < line) ?? { oldEnd: 0, newStart: 0, newEnd: 0 };
    if (line > change.oldEnd) {
      const index = line - 1 - change.oldEnd + change.newEnd;
      return { line: index + 1, column: column + indentAt(updated[index] ?? '', 0).length - indentAt(text, 0).length };
    }
    const sample = text.slice(column - 1, column - 1 + SAMPLE_LENGTH).trimEnd();
    const replacing = updated.slice(change.newStart, change.newEnd);
    // A site that was rewritten keeps only its start.
    const mark =
      [sample, /^[\w$]*/.exec(sample)?.[0] ?? ''].find((part) => replacing.some((other) => other.includes(part))) ?? '';
    const index = Math.max(
      replacing.findIndex((other) => other.includes(mark)),
      0,
    );
    return { line: change.newStart + index + 1, column: Math.max(replacing[index]?.indexOf(mark) ?? 0, 0) + 1 };
  };
}

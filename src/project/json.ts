// JSON of which nothing is known yet.

export type Json = Partial<Record<string, unknown>>;

export const isRecord = (value: unknown): value is Json => typeof value === 'object' && value !== null;

export const asRecord = (value: unknown): Json => (isRecord(value) ? value : {});

/** Every string in `value`, at any depth. */
export function stringsOf(value: unknown): string[] {
  const strings: string[] = [];
  for (const pending = [value]; pending.length > 0;) {
    const next = pending.pop();
    if (typeof next === 'string') strings.push(next);
    for (const inner of Object.values(asRecord(next)).reverse()) pending.push(inner);
  }
  return strings;
}

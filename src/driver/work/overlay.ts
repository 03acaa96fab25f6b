// The project as earlier rounds have left it.

/** The texts that take the place of those on disk, by absolute path. */
export type Overlay = ReadonlyMap<string, string>;

/** An overlay in memory that all threads share. Every job can carry it without a copy, so a worker that is restarted has it too. */
export interface SharedOverlay {
  readonly round: number;
  readonly bytes: Uint8Array;
}

export function shareOverlay(overlay: Overlay, round: number): SharedOverlay {
  const json = JSON.stringify([...overlay]);
  const bytes = Buffer.from(new SharedArrayBuffer(Buffer.byteLength(json)));
  bytes.write(json);
  return { round, bytes };
}

export const overlayIn = (shared: SharedOverlay | undefined): Overlay =>
  new Map(shared && JSON.parse(Buffer.from(shared.bytes).toString()));

// Bytes to text and back, so that whatever is not rewritten keeps its bytes.
import { isUtf8 } from 'node:buffer';
import { FileError } from '../failure.js';

export interface Decoded {
  /** A byte-order mark stays in it, as U+FEFF. */
  readonly text: string;
  /** The bytes are in some code page, and were read as Latin-1. */
  readonly isLegacy?: boolean;
  encode(text: string): Buffer;
}

export function decode(bytes: Buffer): Decoded {
  const mark = bytes.toString('hex', 0, 4);
  if (mark === 'fffe0000' || mark === '0000feff') throw new FileError('is UTF-32; save it as UTF-8');
  if (mark.startsWith('fffe') || mark.startsWith('feff')) {
    if (bytes.length % 2 !== 0) throw new FileError('is UTF-16 but ends in half a character');
    const ordered = (units: Buffer): Buffer => (mark.startsWith('feff') ? Buffer.from(units).swap16() : units);
    return { text: ordered(bytes).toString('utf16le'), encode: (text) => ordered(Buffer.from(text, 'utf16le')) };
  }
  if (/^((?!00)..00){2}$|^(00(?!00)..){2}$/.test(mark))
    throw new FileError('looks like UTF-16 without a byte-order mark; save it as UTF-8, or with the mark');
  if (isUtf8(bytes)) return { text: bytes.toString('utf8'), encode: (text) => Buffer.from(text) };
  // Whatever the code page, Latin-1 maps each byte to one character and back.
  return { text: bytes.toString('latin1'), isLegacy: true, encode: encodeLegacy };
}

function encodeLegacy(text: string): Buffer {
  if (/[\u0100-\uffff]/.test(text))
    throw new FileError('is not UTF-8, so the characters in the options cannot be written to it');
  return Buffer.from(text, 'latin1');
}

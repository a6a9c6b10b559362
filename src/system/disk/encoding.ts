import { isUtf8 } from 'node:buffer';
import { UserError } from '../wording/errors.js';

type Encoding = 'UTF-8' | 'UTF-16LE' | 'UTF-16BE' | 'unknown';

/** It is `unknown` for an 8-bit code page, since a file does not say which one it is in. */
export function encodingOf(bytes: Buffer): Encoding {
  const [first, second] = bytes;
  if ((first === 0xff && second === 0xfe) || (first && second === 0)) return 'UTF-16LE';
  if ((first === 0xfe && second === 0xff) || (first === 0 && second)) return 'UTF-16BE';
  return isUtf8(bytes) ? 'UTF-8' : 'unknown';
}

/** The text, without its byte-order mark. */
export function decode(bytes: Buffer): string {
  const encoding = encodingOf(bytes);
  return new TextDecoder(encoding === 'unknown' ? 'UTF-8' : encoding).decode(bytes);
}

/** The first line that is not UTF-8. */
export function firstBadLine(bytes: Buffer): number {
  const lines = bytes.toString('latin1').split('\n');
  return lines.findIndex((line) => !isUtf8(Buffer.from(line, 'latin1'))) + 1 || 1;
}

const UTF8_LETTER = /([\xc2-\xdf][\x80-\xbf]|[\xe0-\xef][\x80-\xbf]{2}|[\xf0-\xf4][\x80-\xbf]{3})/;

/** In this file, a "raw" string has one character for each byte. */
const bytesOfRaw = (raw: string): Buffer => Buffer.from(raw, 'latin1');
const isRawUtf8 = (raw: string): boolean => isUtf8(bytesOfRaw(raw));

/** Decodes with the encoding that the user has named. Parts that are UTF-8 already are kept, and `lines` are the others. */
export function decodeAs(encoding: string, bytes: Buffer, fileName: string): { text: string; lines: number[] } {
  const raw = bytes.toString('latin1');
  if (encodingOf(bytes) !== 'unknown' || !isPartlyUtf8(raw)) {
    return { text: decodeAll(encoding, bytes, fileName), lines: [] };
  }
  const decodePart = (part: string): string =>
    isRawUtf8(part) ? String(bytesOfRaw(part)) : decodeAll(encoding, bytesOfRaw(part), fileName);
  // A letter of an Asian encoding has several bytes, so such a line is decoded whole.
  const isAsian = /jis|euc|gb|big5/.test(encoding.toLowerCase());
  const decodeLine = (line: string): string => (isAsian ? [line] : line.split(UTF8_LETTER)).map(decodePart).join('');
  const lines = raw.split('\n');
  return {
    text: lines
      .map(decodeLine)
      .join('\n')
      .replace(/^\ufeff/, ''),
    lines: lines.flatMap((line, index) => (isRawUtf8(line) ? [] : index + 1)),
  };
}

/** A few pairs of letters in a code page, such as ß“, are valid UTF-8 by chance. So one valid run is not enough. */
function isPartlyUtf8(raw: string): boolean {
  const nonAsciiRuns = raw.match(/[\x80-\xff]+/g) ?? [];
  const validRuns = nonAsciiRuns.filter(isRawUtf8);
  const hasLatinLetterOrQuote = /(\xc3|\xc5|\xe2\x80)[\x80-\xbf]/.test(validRuns.join());
  return hasLatinLetterOrQuote || validRuns.length > nonAsciiRuns.length / 2;
}

function decodeAll(encoding: string, bytes: Buffer, fileName: string): string {
  try {
    // Unless it streams, Node takes windows-1252 for Latin-1, and loses curly quotes and the euro sign.
    const decoder = new TextDecoder(encoding, { fatal: true });
    return decoder.decode(bytes, { stream: true }) + decoder.decode();
  } catch (error) {
    const cause =
      error instanceof RangeError ? `there is no encoding "${encoding}"` : `${fileName} is not in ${encoding}`;
    throw new UserError(
      `${cause}.`,
      'Give --encoding a name such as windows-1252, iso-8859-2, macintosh or shift_jis.',
    );
  }
}

import { isUtf8 } from 'node:buffer';
import { UserError } from '../wording/errors.js';

type Encoding = 'UTF-8' | 'UTF-16LE' | 'UTF-16BE' | 'unknown';

/** An 8-bit file does not say which code page it is in. */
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

/** The same for an encoding that the user has named. If the file is partly UTF-8, that is kept, and `lines` are the others. */
export function decodeAs(encoding: string, bytes: Buffer, fileName: string): { text: string; lines: number[] } {
  const raw = bytes.toString('latin1');
  const asBytes = (text: string): Buffer => Buffer.from(text, 'latin1');
  const runs = raw.match(/[\x80-\xff]+/g) ?? [];
  // By chance, a few letters of a code page pass for UTF-8, as ß“ does. They do not make a Latin letter or a quote.
  const good = runs.filter((run) => isUtf8(asBytes(run)));
  const isMixed = /(\xc3|\xc5|\xe2\x80)[\x80-\xbf]/.test(good.join()) || good.length > runs.length / 2;
  if (encodingOf(bytes) !== 'unknown' || !isMixed) return { text: decodeAll(encoding, bytes, fileName), lines: [] };
  const lines = raw.split('\n');
  const decodePart = (part: string): string =>
    isUtf8(asBytes(part)) ? String(asBytes(part)) : decodeAll(encoding, asBytes(part), fileName);
  // A letter of an Asian encoding has several bytes, so its lines are not taken apart.
  const splits = !/jis|euc|gb|big5/.test(encoding.toLowerCase());
  const decoded = lines.map((line) => (splits ? line.split(UTF8_LETTER) : [line]).map(decodePart).join(''));
  return {
    text: decoded.join('\n').replace(/^\ufeff/, ''),
    lines: lines.flatMap((line, index) => (isUtf8(asBytes(line)) ? [] : index + 1)),
  };
}

function decodeAll(encoding: string, bytes: Buffer, fileName: string): string {
  try {
    // Unless it streams, Node takes windows-1252 for Latin-1, and loses curly quotes and the euro sign.
    const decoder = new TextDecoder(encoding, { fatal: true });
    return decoder.decode(bytes, { stream: true }) + decoder.decode();
  } catch (error) {
    const cause =
      error instanceof RangeError ? `there is no encoding "${encoding}"` : `${fileName} is not in ${encoding}`;
    throw new UserError(`${cause}.\nGive --encoding a name such as windows-1252, iso-8859-2, macintosh or shift_jis.`);
  }
}

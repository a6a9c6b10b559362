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

/** The same for an encoding that the user has named. */
export function decodeAs(encoding: string, bytes: Buffer, fileName: string): string {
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

import { isUtf8 } from 'node:buffer';
import { bytesOf, slashed } from '../../../system/disk/paths.js';
import { LILYPOND_TAB_WIDTH, nextTabStop } from '../../../system/wording/tabs.js';
import type { Cursor } from '../protocol.js';

const BOM = '\ufeff';
const [TAB, NEWLINE, RETURN] = [9, 10, 13];

/** A position in a file, in each unit that an editor may count in. The counts say how much lies before the position. */
export interface EditorPosition {
  file: string;
  line: number;
  /** The start of the line, as an editor shows it. */
  textBefore: string;
  characters: number;
  utf8Bytes: number;
  utf16Units: number;
  /** From the start of the file, without a BOM. */
  bytesInFile: number;
  /** Whether the line starts with a BOM, which none of the counts includes. */
  hasBom: boolean;
}

/** A line that has become shorter since it was engraved gives its end. */
export function editorPositionOf({ file, line, char }: Cursor): EditorPosition {
  const bytes = bytesOf(file);
  const stops = stopsIn(bytes, line);
  const offset = (stops[char] ?? stops.at(-1))?.offset;
  // An editor takes a file that is not UTF-8 for one with a byte to a character.
  const encoding = isUtf8(bytes) ? 'utf8' : 'latin1';
  // LilyPond counts a BOM as a character, and most editors do not.
  const textStart = bytes.toString('utf8', 0, 3) === BOM ? 3 : 0;
  const before = bytes.subarray(textStart, offset);
  const textBefore = before.toString(encoding, before.lastIndexOf(NEWLINE) + 1);
  return {
    file,
    line,
    textBefore,
    characters: [...textBefore].length,
    utf8Bytes: Buffer.byteLength(textBefore),
    utf16Units: textBefore.length,
    bytesInFile: before.length,
    hasBom: line === 1 && textStart > 0,
  };
}

/** The cursor for one of LilyPond's messages, whose column counts from 1 and expands tabs. */
export function cursorAt(file: string, line: number, column: number): Cursor {
  const stops = stopsIn(bytesOf(file), line);
  const char = stops.filter((stop) => stop.column < column).length;
  return { file: slashed(file), line, char, column };
}

/** The column as LilyPond's messages give it. A link's own column is one less if Cairo wrote the PDF. */
export function lilypondColumn({ file, line, char, column }: Cursor): number {
  return stopsIn(bytesOf(file), line)[char]?.column ?? column;
}

/** Where each character of a line starts, and where the line ends. It counts as LilyPond does, in any encoding. */
function stopsIn(bytes: Buffer, line: number): { offset: number; column: number }[] {
  const { start, end } = lineIn(bytes, line);
  const stops = [];
  let width = 0;
  for (const [index, byte] of bytes.subarray(start, end).entries()) {
    const continuesCharacter = (byte & 0xc0) === 0x80;
    if (continuesCharacter) continue;
    stops.push({ offset: start + index, column: width + 1 });
    width = byte === TAB ? nextTabStop(width, LILYPOND_TAB_WIDTH) : width + 1;
  }
  return [...stops, { offset: end, column: width + 1 }];
}

/** A line without its line break. One that the file no longer has is empty. */
function lineIn(bytes: Buffer, line: number): { start: number; end: number } {
  let start = 0;
  for (let number = 1; number < line && start < bytes.length; number++) {
    start = bytes.indexOf(NEWLINE, start) + 1 || bytes.length;
  }
  const newline = bytes.indexOf(NEWLINE, start);
  if (newline === -1) return { start, end: bytes.length };
  return { start, end: bytes[newline - 1] === RETURN ? newline - 1 : newline };
}

// Finds the words of a source that an edit changed. Comments do not count.
import { scan } from '../../lilypond/sources/index.js';
import { type Difference, differences } from '../../system/differences.js';
import type { Revision } from '../watch/edits.js';
import type { Word } from './protocol.js';

/** Words are parted by white space, and also around a bar check and between notes such as `c8(d)` or `c~c`. */
const WORD_BREAK = /(\s+|\|)|(?<=\S[()[\]~])(?=[a-z])/;

/** The words that are new or changed, and the word before each deletion. */
export function changedWords({ file, before, after }: Revision): Word[] {
  const oldLines = linesOfWords(file, before);
  const newLines = linesOfWords(file, after);
  const keyOf = (line: Word[]): string => textsOf(line).join(' ');
  // Lines are compared first, so that a new line is not confused with a neighbour that starts in the same way.
  return differences(oldLines.map(keyOf), newLines.map(keyOf)).flatMap(({ oldStart, oldCount, newStart, newCount }) => {
    const oldWords = oldLines.slice(oldStart, oldStart + oldCount).flat();
    const newWords = newLines.slice(newStart, newStart + newCount).flat();
    return changedAmong(oldWords, newWords, newLines[newStart - 1]?.at(-1));
  });
}

function changedAmong(oldWords: Word[], newWords: Word[], wordBefore?: Word): Word[] {
  if (oldWords.length === 0) return newWords;
  const texts = textsOf(newWords);
  return differences(textsOf(oldWords), texts).flatMap((difference) => {
    const start = startOf(difference, texts);
    if (difference.newCount > 0) return newWords.slice(start, start + difference.newCount);
    return newWords[start - 1] ?? wordBefore ?? [];
  });
}

/** A new bar that starts like the next one is found too late. This moves an insertion back to the start of its bar. */
function startOf({ oldCount, newStart, newCount }: Difference, texts: string[]): number {
  if (oldCount > 0) return newStart;
  for (let start = newStart; start >= 0; start--) {
    const previous = texts[start - 1];
    if (previous === undefined || previous === '|' || previous === '{') return start;
    if (previous !== texts[start - 1 + newCount]) break;
  }
  return newStart;
}

export const isSpacingOnly = ({ before, after }: Revision): boolean =>
  withoutSpace(before) === withoutSpace(after) && withoutSpace(scan(before).code) === withoutSpace(scan(after).code);

const withoutSpace = (text: string): string => text.replace(/\s/g, '');

/** Moves a file's words to where they are after a change of its white space. Other files' words stay. */
export function respaced(words: readonly Word[], { file, before, after }: Revision): Word[] {
  const positionOf = ({ line, from }: Word): string => `${line}:${from}`;
  const positions = new Set(words.filter((word) => word.file === file).map(positionOf));
  // The two texts have the same visible characters in the same order.
  const oldWords = linesOfWords(file, before).flat();
  const isMarked = oldWords.flatMap((word) => [...word.text].map(() => positions.has(positionOf(word))));
  const newWords = linesOfWords(file, after).flat();
  let offset = 0;
  const moved = newWords.filter(({ text }) => {
    const start = offset;
    offset += [...text].length;
    return isMarked.slice(start, offset).includes(true);
  });
  return [...words.filter((word) => word.file !== file), ...moved];
}

const textsOf = (words: Word[]): string[] => words.map(({ text }) => text);

/** The words of each line that has any. */
function linesOfWords(file: string, source: string): Word[][] {
  const sourceLines = source.split('\n');
  const codeLines = scan(source).code.split('\n');
  const lines = codeLines.map((code, index) => {
    const words: Word[] = [];
    let offset = 0;
    let from = 0;
    for (const text of code.split(WORD_BREAK).filter(Boolean)) {
      if (text.trim() !== '') words.push({ file, line: index + 1, from, text });
      // LilyPond counts characters, and a blanked comment may have two spaces for one of them.
      from += [...(sourceLines[index] ?? '').slice(offset, offset + text.length)].length;
      offset += text.length;
    }
    return words;
  });
  return lines.filter((words) => words.length > 0);
}

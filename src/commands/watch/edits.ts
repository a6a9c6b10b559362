import { diffArrays, diffLines } from 'diff';
import type { Place } from '../../lilypond/index.js';
import { decode } from '../../system/disk/encoding.js';
import { bytesOf, isSource, slashed } from '../../system/disk/paths.js';

const MAX_PLACES = 50;
/** A diff gives up beyond this many changes: it would be slow, and a rewritten file has no place worth showing. */
const MAX_CHANGES = 2000;
const END_OF_LINE = Number.MAX_SAFE_INTEGER;

/** A word that a save added or changed, or the word before a deletion. `from` counts characters, from 0. */
export interface Word {
  file: string;
  line: number;
  from: number;
  text: string;
}

/** Where a save changed the sources, in the order of their text. */
export interface Edit {
  places: Place[];
  words: Word[];
  /** Whether only white space changed. `words` are then those of the edit before, at their new positions. */
  isSpacingOnly?: boolean;
}

/** Consecutive lines that were replaced by others. Either text may be empty. */
interface Hunk {
  /** Where it starts in the new text, from 1. */
  line: number;
  removed: string;
  added: string;
  addedLineCount: number;
}

/** Keeps the text of each source, to find where a save changed it. */
export class Edits {
  readonly #texts = new Map<string, string>();
  #lastWords: Word[] = [];

  remember(files: Iterable<string>): void {
    for (const file of files) {
      if (isSource(file) && !this.#texts.has(file)) this.#texts.set(file, decode(bytesOf(file)));
    }
  }

  /** Reads these files again, and returns where they changed. */
  update(files: readonly string[]): Edit {
    const edits: Edit[] = [];
    let isSpacingOnly = files.every(isSource);
    for (const file of files.filter(isSource)) {
      const after = decode(bytesOf(file));
      // An editor may empty or delete a file just before it writes it.
      if (after === '') continue;
      const before = this.#texts.get(file) ?? after;
      this.#texts.set(file, after);
      edits.push(editBetween(slashed(file), before, after));
      isSpacingOnly &&= withoutSpace(before) === withoutSpace(after);
      if (isSpacingOnly) this.#lastWords = respaced(this.#lastWords, slashed(file), before, after);
    }
    if (!isSpacingOnly) this.#lastWords = edits.flatMap(({ words }) => words);
    return {
      places: edits.flatMap(({ places }) => places).slice(0, MAX_PLACES),
      words: this.#lastWords,
      isSpacingOnly,
    };
  }
}

/** Diffs a file once, by lines. The places and the words both come from the hunks of that diff. */
export function editBetween(file: string, before: string, after: string): Edit {
  const hunks = hunksBetween(before, after);
  const words = wordsOf(file, after);
  return {
    places: hunks.flatMap((hunk) => placesOf(file, hunk)),
    words: hunks.flatMap((hunk) => changedWords(words, hunk)),
  };
}

function hunksBetween(before: string, after: string): Hunk[] {
  const changes = diffLines(before, after, { stripTrailingCr: true, maxEditLength: MAX_CHANGES }) ?? [];
  const hunks: Hunk[] = [];
  let line = 1;
  for (const [index, change] of changes.entries()) {
    // A replacement comes as a removal followed by an addition.
    if (change.added) {
      const previous = changes[index - 1];
      const removed = previous?.removed ? previous.value : '';
      hunks.push({ line, removed, added: change.value, addedLineCount: change.count });
    } else if (change.removed && !changes[index + 1]?.added) {
      hunks.push({ line, removed: change.value, added: '', addedLineCount: 0 });
    }
    if (!change.removed) line += change.count;
  }
  return hunks;
}

/** Where a hunk starts and ends. For deleted lines, these are the lines after and before the gap. */
function placesOf(file: string, { line, removed, added, addedLineCount }: Hunk): Place[] {
  if (addedLineCount === 0) {
    const afterGap: Place = [file, line, 0];
    const beforeGap: Place = [file, line - 1, END_OF_LINE];
    return [afterGap, beforeGap];
  }
  const start: Place = [file, line, firstDifferentColumn(removed, added)];
  const lastLine: Place = [file, line + addedLineCount - 1, 0];
  return addedLineCount === 1 ? [start] : [start, lastLine];
}

/** Looks at the first line only, and counts characters as LilyPond does. */
function firstDifferentColumn(before: string, after: string): number {
  const oldCharacters = [...before];
  const [line = ''] = after.split('\n');
  const column = [...line].findIndex((character, index) => character !== oldCharacters[index]);
  return column < 0 ? line.length : column;
}

/** Narrows a hunk down to the words that differ. `words` are those of the whole new text. */
function changedWords(words: readonly Word[], { line, removed, added }: Hunk): Word[] {
  const changes = diffArrays(splitWords(removed), splitWords(added), { maxEditLength: MAX_CHANGES }) ?? [];
  const changed: Word[] = [];
  let next = words.findLastIndex((word) => word.line < line) + 1;
  for (const [index, change] of changes.entries()) {
    if (change.added) changed.push(...words.slice(next, next + change.count));
    const isDeletion = change.removed && !changes[index + 1]?.added;
    const previousWord = words[next - 1];
    if (isDeletion && previousWord) changed.push(previousWord);
    if (!change.removed) next += change.count;
  }
  return changed;
}

const withoutSpace = (text: string): string => text.replace(/\s/g, '');

/** Moves the words of `file` to where they are after a change of its white space. Other files' words stay. */
export function respaced(words: readonly Word[], file: string, before: string, after: string): Word[] {
  const positionOf = ({ line, from }: Word): string => `${line}:${from}`;
  const positions = new Set(words.filter((word) => word.file === file).map(positionOf));
  // The two texts have the same visible characters in the same order.
  const isMarked = wordsOf(file, before).flatMap((word) => [...word.text].map(() => positions.has(positionOf(word))));
  let offset = 0;
  const moved = wordsOf(file, after).filter(({ text }) => {
    const start = offset;
    offset += [...text].length;
    return isMarked.slice(start, offset).includes(true);
  });
  return [...words.filter((word) => word.file !== file), ...moved];
}

const splitWords = (text: string): string[] => text.match(/\S+/g) ?? [];

function wordsOf(file: string, source: string): Word[] {
  const words: Word[] = [];
  for (const [index, line] of source.split('\n').entries()) {
    let from = 0;
    for (const text of line.split(/(\s+)/)) {
      if (text.trim() !== '') words.push({ file, line: index + 1, from, text });
      from += [...text].length;
    }
  }
  return words;
}

import type { SourcePosition } from '../../lilypond/index.js';
import { differences } from '../../system/differences.js';
import { decode } from '../../system/disk/encoding.js';
import { bytesOf, isSource, slashed } from '../../system/disk/paths.js';

const MAX_PLACES = 50;
const END_OF_LINE = Number.MAX_SAFE_INTEGER;

/** Two texts of one source. */
export interface Revision {
  file: string;
  before: string;
  after: string;
}

/** What a save changed in the sources. */
export interface Edit {
  /** In the order of the text. */
  places: SourcePosition[];
  revisions: Revision[];
}

/** Keeps the text of each source, to find where a save changed it. */
export class Edits {
  readonly #texts = new Map<string, string>();

  remember(files: Iterable<string>): void {
    for (const file of files) {
      if (isSource(file) && !this.#texts.has(file)) this.#texts.set(file, decode(bytesOf(file)));
    }
  }

  /** Reads these files again, and returns how they changed. */
  update(files: readonly string[]): Edit {
    const revisions: Revision[] = [];
    for (const file of files.filter(isSource)) {
      const after = decode(bytesOf(file));
      // An editor may empty or delete a file just before it writes it.
      if (after === '') continue;
      revisions.push({ file: slashed(file), before: this.#texts.get(file) ?? after, after });
      this.#texts.set(file, after);
    }
    return { places: revisions.flatMap(changedPlaces).slice(0, MAX_PLACES), revisions };
  }
}

/** Where each run of changed lines starts and ends. For deleted lines, these are the lines after and before the gap. */
export function changedPlaces({ file, before, after }: Revision): SourcePosition[] {
  const oldLines = before.split(/\r?\n/);
  const newLines = after.split(/\r?\n/);
  return differences(oldLines, newLines).flatMap(({ oldStart, oldCount, newStart, newCount }) => {
    const line = newStart + 1;
    if (newCount === 0) {
      const afterGap: SourcePosition = [file, line, 0];
      const beforeGap: SourcePosition = [file, line - 1, END_OF_LINE];
      return [afterGap, beforeGap];
    }
    const column = oldCount === 0 ? 0 : firstDifferentColumn(oldLines[oldStart], newLines[newStart]);
    const start: SourcePosition = [file, line, column];
    const lastLine: SourcePosition = [file, line + newCount - 1, 0];
    return newCount === 1 ? [start] : [start, lastLine];
  });
}

/** Counts characters as LilyPond does. */
function firstDifferentColumn(oldLine = '', newLine = ''): number {
  const oldCharacters = [...oldLine];
  const column = [...newLine].findIndex((character, index) => character !== oldCharacters[index]);
  return column < 0 ? newLine.length : column;
}

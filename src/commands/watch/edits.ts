import { diffLines } from 'diff';
import type { Place } from '../../lilypond/index.js';
import { decode } from '../../system/disk/encoding.js';
import { bytesOf, isSource, slashed } from '../../system/disk/paths.js';

const MOST_PLACES = 50;
/** A file that was rewritten altogether has no place worth showing. */
const MOST_CHANGED_LINES = 2000;

/** Keeps the text of each source, to tell where a save has changed it. */
export class Edits {
  readonly #texts = new Map<string, string>();

  keep(files: Iterable<string>): void {
    for (const file of files) {
      if (isSource(file) && !this.#texts.has(file)) this.#texts.set(file, decode(bytesOf(file)));
    }
  }

  /** In the order of the text. */
  placesIn(files: readonly string[]): Place[] {
    return files.flatMap((file) => this.#placesIn(file)).slice(0, MOST_PLACES);
  }

  #placesIn(file: string): Place[] {
    const [before, after] = [this.#texts.get(file), decode(bytesOf(file))];
    // An editor may empty a file, or take it away, before it writes it.
    if (before === undefined || after === '') return [];
    this.#texts.set(file, after);
    const places: Place[] = [];
    let line = 1;
    let removed = '';
    const changes = diffLines(before, after, { stripTrailingCr: true, maxEditLength: MOST_CHANGED_LINES }) ?? [];
    for (const [index, change] of changes.entries()) {
      if (change.added) {
        places.push([slashed(file), line, firstDifference(removed, change.value)]);
        if (change.count > 1) places.push([slashed(file), line + change.count - 1, 0]);
      } else if (change.removed && !changes[index + 1]?.added) {
        // Nothing is left of these lines but their neighbours.
        places.push([slashed(file), line, 0], [slashed(file), line - 1, Number.MAX_SAFE_INTEGER]);
      }
      removed = change.removed ? change.value : '';
      if (!change.removed) line += change.count;
    }
    return places;
  }
}

/** In characters, as LilyPond counts them. */
function firstDifference(before: string, after: string): number {
  const old = [...before];
  const [line = ''] = after.split('\n');
  const index = [...line].findIndex((character, column) => character !== old[column]);
  return index < 0 ? line.length : index;
}

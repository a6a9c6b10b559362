import { diffArrays, diffLines } from 'diff';
import type { Place } from '../../lilypond/index.js';
import { decode } from '../../system/disk/encoding.js';
import { bytesOf, isSource, slashed } from '../../system/disk/paths.js';

const MAX_PLACES = 50;
/** A file that was rewritten altogether has no place worth showing. */
const MAX_CHANGES = 2000;

/** A word that a save has changed, or beside which it has taken some away. `from` counts characters, from 0. */
export interface Word {
  file: string;
  line: number;
  from: number;
  text: string;
}

/** Where a save has changed the sources, in the order of their text. */
export interface Edit {
  places: Place[];
  words: Word[];
}

/** Keeps the text of each source, to tell where a save has changed it. */
export class Edits {
  readonly #texts = new Map<string, string>();

  remember(files: Iterable<string>): void {
    for (const file of files) {
      if (isSource(file) && !this.#texts.has(file)) this.#texts.set(file, decode(bytesOf(file)));
    }
  }

  update(files: readonly string[]): Edit {
    const changes = files.filter(isSource).flatMap((file): [string, string, string][] => {
      const after = decode(bytesOf(file));
      // An editor may empty a file, or take it away, before it writes it.
      if (after === '') return [];
      const before = this.#texts.get(file) ?? after;
      this.#texts.set(file, after);
      return [[file, before, after]];
    });
    return {
      places: changes.flatMap((change) => changedPlaces(...change)).slice(0, MAX_PLACES),
      words: changes.flatMap((change) => changedWords(...change)),
    };
  }
}

function changedWords(file: string, before: string, after: string): Word[] {
  const words = after
    .split('\n')
    .flatMap((line, index) =>
      [...line.matchAll(/\S+/g)].map(({ 0: text, index: at }) => ({ line: index + 1, text, start: line.slice(0, at) })),
    );
  const texts = words.map(({ text }) => text);
  const changes = diffArrays(before.match(/\S+/g) ?? [], texts, { maxEditLength: MAX_CHANGES }) ?? [];
  let next = 0;
  const changed = changes.flatMap(({ added, removed, count }, index) => {
    if (removed) return changes[index + 1]?.added ? [] : words.slice(Math.max(0, next - 1), next);
    next += count;
    return added ? words.slice(next - count, next) : [];
  });
  return changed.map(({ line, text, start }) => ({ file: slashed(file), line, from: [...start].length, text }));
}

function changedPlaces(file: string, before: string, after: string): Place[] {
  const places: Place[] = [];
  let line = 1;
  let removed = '';
  const changes = diffLines(before, after, { stripTrailingCr: true, maxEditLength: MAX_CHANGES }) ?? [];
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

/** In characters, as LilyPond counts them. */
function firstDifference(before: string, after: string): number {
  const old = [...before];
  const [line = ''] = after.split('\n');
  const index = [...line].findIndex((character, column) => character !== old[column]);
  return index < 0 ? line.length : index;
}

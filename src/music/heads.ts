// Finds the place on the pages of each note and rest that is played.
import type { NoteRow } from './report.js';
import { type PagePoint, type Span, TICKS_PER_WHOLE } from './sound.js';

/** What find-heads.scm writes. */
export type HeadRow = [note: number, moment: number, page: number, x: number, y: number, isSlash: boolean];

/** The heads of one note at one moment. There are several if staves share the very same music. */
interface Column {
  /** From the top staff down. */
  points: PagePoint[];
  /** The voices that play it, in the same order. */
  players: string[];
}

export interface PrintedHead extends Span {
  moment: number;
  point?: PagePoint;
}

export class Heads {
  /** By a note's number, and then by moment. `\repeat unfold` prints one note at many moments. */
  readonly #columns = new Map<number, Map<number, Column>>();
  readonly #slashes = new Set<string>();

  constructor(rows: readonly HeadRow[]) {
    // Five decimals are far less than a pixel, and halve the size of the JSON.
    const rounded = (fraction: number): number => Math.round(fraction * 1e5) / 1e5;
    for (const [note, moment, page, x, y, isSlash] of rows) {
      const columns = this.#columns.get(note) ?? new Map<number, Column>();
      const column = columns.get(moment) ?? { points: [], players: [] };
      column.points.push({ page, x: rounded(x), y: rounded(y) });
      column.points.sort((one, other) => one.page - other.page || distanceFromCorner(one) - distanceFromCorner(other));
      this.#columns.set(note, columns.set(moment, column));
      if (isSlash) this.#slashes.add(`${note} ${moment}`);
    }
  }

  isSlash([note, moment]: NoteRow): boolean {
    return this.#slashes.has(`${note} ${moment}`);
  }

  /** A note has one head, unless it is printed as several tied ones. A rest of several bars has one for each. */
  of([note, moment, voice, start, end]: NoteRow, movement: number): PrintedHead[] {
    const columns = this.#columns.get(note) ?? new Map<number, Column>();
    const tickAt = (later: number): number => start + Math.round((later - moment) * TICKS_PER_WHOLE);
    const laterMoments = [...columns.keys()].filter((other) => other > moment && tickAt(other) < end);
    const moments = [moment, ...laterMoments.sort((one, other) => one - other)];
    return moments.map((each, index) => {
      const next = moments[index + 1];
      return {
        start: tickAt(each),
        end: next === undefined ? end : tickAt(next),
        moment: each,
        point: pointFor(columns.get(each), `${movement} ${voice}`),
      };
    });
  }
}

/** A lower staff is further down or, on a page that lies on its side, further right. */
const distanceFromCorner = ({ x, y }: PagePoint): number => x + y;

function pointFor(column: Column | undefined, player: string): PagePoint | undefined {
  if (!column) return undefined;
  if (!column.players.includes(player)) column.players.push(player);
  return column.points[column.players.indexOf(player)];
}

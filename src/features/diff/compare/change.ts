import type { Box } from '../signs/read-report.js';

/** Scripts rely on this shape. The numbers are today's, and `null` stands for the whole. */
export interface Place {
  movement: number | null;
  staff: string | null;
  bars: [first: number, last: number] | null;
}

export interface Change extends Place {
  /** For a whole staff, movement or run of bars. */
  whole?: 'added' | 'removed';
  /** The signs to mark on the old pages, and on the new ones. */
  removed: Box[];
  added: Box[];
  /** The indexes of the pages where it is or would be, for a side that has nothing to mark. */
  pages: [before: number | undefined, after: number | undefined];
}

export const OUTSIDE_MUSIC: Place = { movement: null, staff: null, bars: null };

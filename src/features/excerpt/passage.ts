import type { SourcePosition } from '../../lilypond/index.js';
/** Which bars to engrave. `places`, `numbers` and `positions` are tried in that order, until one matches. */
export type Passage = {
  places?: SourcePosition[];
  /** Counted from 1. `numbers` must be in this movement. For `places` and `positions`, it is only tried first. */
  movement?: number;
  /** The printed numbers of the first and last bar. */
  numbers?: [number, number];
  /** The indexes of the first and last bar, from 0. They are clamped to the movement, so they always match. */
  positions?: [number, number];
  /** The number of a movement to engrave uncut. It overrides the other fields. */
  whole?: number;
};

export const OPENING: Passage = { movement: 1, positions: [0, 4] };

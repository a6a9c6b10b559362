// The one model for all the signs that send a player back. Times are moments.

/** Music that is played several times. A D.C. or D.S. is one too: its Fine or its jump to the coda is an `Ending`. */
export interface Repeat {
  from: number;
  /** Where the player goes back. */
  to: number;
  count: number;
  /** After a D.C. or D.S., the repeats on the way are left out, unless it says to keep them. */
  isJump: boolean;
  keepsRepeats?: boolean;
  endings: Ending[];
}

/** Music that only some passes play. The others skip it. */
export interface Ending {
  from: number;
  to: number;
  /** From 1. */
  passes: number[];
}

export type Stretch = [from: number, to: number];

export const passesUpTo = (last: number): number[] => Array.from({ length: last }, (_, index) => index + 1);

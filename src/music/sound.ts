// What LilyPond tells of the sound of one \book, which is the music of one PDF.

export interface Sound {
  movements: Movement[];
}

export interface Movement {
  /** From 1, through all the \books of the score. */
  number: number;
  /** LilyPond's MIDI file. Each staff's track has a mark: see midi/tracks.ts. */
  midi: Uint8Array;
  /** One for each time that a printed note sounds. */
  notes: PlayedNote[];
}

/** Times are in the ticks of the movement's MIDI file. */
export interface PlayedNote {
  start: number;
  end: number;
  barStart: number;
  /** From 0, in the order in which the movement's staves begin. */
  staff: number;
  /** Where it is printed in its movement, in whole notes. */
  moment: number;
  /** The centre of its head. A hidden note has none. */
  point?: PagePoint;
}

/** A point in a PDF. `page` counts from 0. `x` and `y` are fractions of the page as shown, from its top left. */
export interface PagePoint {
  page: number;
  x: number;
  y: number;
}

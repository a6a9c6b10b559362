// What the hooks in scheme/ report of one movement. A moment is a printed time, in whole notes from the movement's start.

export type Place = [file: string, line: number] | false;

export interface Report {
  title: string;
  /** The moments at which it begins and ends. Only an excerpt begins after 0. */
  from: number;
  to: number;
  isExcerpt: boolean;
  /** The tick of moment 0 in the MIDI file. An opening grace note comes before it. */
  tickOfZero: number;
  /** The moment of each bar line. */
  bars: number[];
  contexts: Context[];
  notes: NoteRow[];
  signs: Sign[];
}

/** A voice, a staff, a group of staves or a line of lyrics. */
export interface Context {
  /** Staves and lyrics are numbered in the order in which they begin. A group is numbered after its first staff. */
  number: number;
  parent: number | false;
  /** Chord names count as a staff too. */
  isStaff: boolean;
  type: string;
  id: string;
  /** As printed before the staff or the lyrics. */
  name: string;
  shortName: string;
  clef: string;
  isSmall: boolean;
  /** The moment at which it is created. */
  begins: number;
  /** For lyrics: their voice. */
  follows: number | false;
  /** For a voice: the variables that hold its notes, from the smallest to the largest. */
  variables?: string[];
  /** Of its first note. */
  place: Place;
}

/** A note or a rest as it is written. Times are ticks. `key` is the sounding MIDI note, or 0. */
export type NoteRow = [
  note: number,
  moment: number,
  voice: number,
  start: number,
  end: number,
  isRest: boolean,
  key: number,
  transposition: number,
];

export type Sign = { at: number; place: Place } & (
  | { kind: 'repeat'; number: number; to: number; count: number; isJump: boolean }
  /** `isInTurn` is false if other music sounds at the same time, so that it cannot be skipped. */
  | { kind: 'volta'; repeat: number; to: number; passes: number[]; isInTurn: boolean; hasNotes: boolean }
  | { kind: 'fine'; repeat: number }
  | { kind: 'bar'; glyph: string }
  /** An ending that is drawn with `repeatCommands`. `false` closes it. */
  | { kind: 'bracket'; text: string | false }
  /** `to` is the end of the note that it is attached to. A segno or a coda sign is its Unicode character. */
  | { kind: 'text'; text: string; to: number }
);

export type SignOf<Kind extends Sign['kind']> = Extract<Sign, { kind: Kind }>;

/** Something that mkly had to guess, or could not play as it is printed. */
export interface Doubt {
  about: 'order' | 'sound' | 'parts';
  message: string;
  hint: string;
  place: Place;
}

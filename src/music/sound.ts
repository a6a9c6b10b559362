// What LilyPond tells of the sound of one \book, which is the music of one PDF. It can be sent as JSON.
import type { MidiEvent } from 'midi-file';
import type { Doubt } from './report.js';

export interface Sound {
  /** May be empty. */
  title: string;
  movements: Movement[];
}

/** One printed score, in the order of play. Times are in ticks. */
export interface Movement {
  /** From 1, through all the \books of the score. */
  number: number;
  /** May be empty. */
  title: string;
  /** In the order of the page. */
  parts: Part[];
  notes: Note[];
  /** Tempos, signatures, controllers and lyrics, in the order of time. */
  events: TimedEvent[];
  /** One for each time that a printed note or rest is played. */
  heads: PlayedHead[];
  length: number;
  doubts: Doubt[];
}

/** What one singer or player reads. Its name is unique in its movement, and stands for the same part in the others. */
export interface Part {
  name: string;
  /** Nobody reads the backing: it is the chord names, or the cues. */
  role: 'singer' | 'player' | 'backing';
}

export interface Span {
  start: number;
  end: number;
}

export interface Note extends Span {
  /** An index into the movement's parts. */
  part: number;
  /** A MIDI note number. */
  key: number;
  /** For a microtone, as MIDI's pitch bend. */
  bend?: number;
  velocity: number;
  /** A General MIDI instrument, from 0. */
  program: number;
  isDrum?: boolean;
}

export interface TimedEvent {
  tick: number;
  /** Absent if it is for all parts. */
  part?: number;
  event: MidiEvent;
}

export interface PlayedHead extends Span {
  barStart: number;
  /** The parts that read it. */
  parts: number[];
  /** Where it is printed in its movement, in whole notes. */
  moment: number;
  /** Its centre. A hidden note has none. */
  point?: PagePoint;
  isRest?: boolean;
}

/** A point in a PDF. `page` counts from 0. `x` and `y` are fractions of the page as shown, from its top left. */
export interface PagePoint {
  page: number;
  x: number;
  y: number;
}

/** LilyPond always uses this resolution. */
export const TICKS_PER_QUARTER = 384;
export const TICKS_PER_WHOLE = 4 * TICKS_PER_QUARTER;
/** The silence between two movements. */
export const PAUSE_SECONDS = 1.5;

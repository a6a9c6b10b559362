// Turns a sound into a timeline. Times are seconds at 100% speed, from the start of its first movement.

import { PAUSE_SECONDS, readMidi, TICKS_PER_QUARTER, type Track } from './midi/tracks.js';
import type { PagePoint, Sound } from './sound.js';

export interface Tone {
  start: number;
  length: number;
  /** A MIDI note number, with a fraction for a microtone. */
  pitch: number;
  /** From 0 to 1. */
  volume: number;
  /** A General MIDI instrument, from 0. */
  program: number;
  isDrum: boolean;
  staff: number;
}

/** One for each time that a printed note sounds. */
export interface Head {
  start: number;
  end: number;
  staff: number;
  movement: number;
  /** Where it is printed in its movement, in whole notes. It is the same in an excerpt, and in each pass of a repeat. */
  moment: number;
  /** When its bar begins, in this pass. */
  barStart: number;
  point?: PagePoint;
}

/** Tones and heads are sorted by their start. */
export interface Timeline {
  tones: Tone[];
  heads: Head[];
  duration: number;
}

/** Gives the time of a movement's tick. */
type Clock = (tick: number) => number;

const DRUM_CHANNEL = 9;
const VOLUME_CONTROLLER = 7;
const EXPRESSION_CONTROLLER = 11;
const BEND_PER_SEMITONE = 4096;
const MAX_VALUE = 127;

export function timelineOf(sound: Sound): Timeline {
  const tones: Tone[] = [];
  const heads: Head[] = [];
  let duration = 0;
  for (const [index, movement] of sound.movements.entries()) {
    const { tracks, lastTick } = readMidi(movement);
    const clock = clockOf(tracks, index === 0 ? 0 : duration + PAUSE_SECONDS);
    for (const track of tracks) {
      for (const tone of tonesOf(track, clock)) tones.push(tone);
    }
    for (const { start, end, barStart, staff, moment, point } of movement.notes) {
      heads.push({
        start: clock(start),
        end: clock(end),
        barStart: clock(barStart),
        staff,
        movement: movement.number,
        moment,
        point,
      });
    }
    duration = clock(lastTick);
  }
  const byStart = (one: Tone | Head, other: Tone | Head): number => one.start - other.start;
  return { tones: tones.sort(byStart), heads: heads.sort(byStart), duration };
}

function clockOf(tracks: Track[], start: number): Clock {
  // MIDI's tempo is 120 until a file sets one.
  const opening = { tick: 0, time: start, secondsPerTick: 0.5 / TICKS_PER_QUARTER };
  const tempos = [opening];
  const clock: Clock = (tick) => {
    // A binary search, since a written-out ritardando has many tempos.
    let [low, high] = [0, tempos.length - 1];
    while (low < high) {
      const middle = Math.ceil((low + high) / 2);
      if ((tempos[middle] ?? opening).tick <= tick) low = middle;
      else high = middle - 1;
    }
    const tempo = tempos[low] ?? opening;
    return tempo.time + (tick - tempo.tick) * tempo.secondsPerTick;
  };
  for (const { tick, event } of tracks[0]?.events ?? []) {
    if (event.type !== 'setTempo') continue;
    tempos.push({ tick, time: clock(tick), secondsPerTick: event.microsecondsPerBeat / 1e6 / TICKS_PER_QUARTER });
  }
  return clock;
}

/** Settings belong to the track and not to the channel, since staves share channels when there are more than 15. */
function tonesOf({ staff = 0, events }: Track, clock: Clock): Tone[] {
  const tones: Tone[] = [];
  const sounding = new Map<number, Tone>();
  let program = 0;
  let volume = 1;
  let expression = 1;
  let bend = 0;
  for (const { tick, event } of events) {
    if (event.type === 'programChange') {
      program = event.programNumber;
    } else if (event.type === 'pitchBend') {
      bend = event.value / BEND_PER_SEMITONE;
    } else if (event.type === 'controller') {
      if (event.controllerType === VOLUME_CONTROLLER) volume = event.value / MAX_VALUE;
      if (event.controllerType === EXPRESSION_CONTROLLER) expression = event.value / MAX_VALUE;
    } else if (event.type === 'noteOn') {
      const tone = {
        start: clock(tick),
        length: 0,
        pitch: event.noteNumber + bend,
        volume: Math.min(1, event.velocity / MAX_VALUE) * volume * expression,
        program,
        isDrum: event.channel === DRUM_CHANNEL,
        staff,
      };
      tones.push(tone);
      sounding.set(event.noteNumber, tone);
      // LilyPond writes a bend just before each note that needs one. The rest of a chord is in tune.
      bend = 0;
    } else if (event.type === 'noteOff') {
      const tone = sounding.get(event.noteNumber);
      if (tone) tone.length = clock(tick) - tone.start;
      sounding.delete(event.noteNumber);
    }
  }
  return tones;
}

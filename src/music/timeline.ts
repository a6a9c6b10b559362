// Turns a sound into a timeline. Times are seconds at 100% speed, from the start of its first movement.
import { groupBy, lastUpTo } from './lists.js';
import { type Movement, PAUSE_SECONDS, type PagePoint, type Sound, TICKS_PER_QUARTER } from './sound.js';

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
  /** The name of its part. */
  part: string;
}

/** One for each time that a printed note or rest is played. */
export interface Head {
  start: number;
  end: number;
  /** The names of the parts that read it. */
  parts: string[];
  movement: number;
  /** Where it is printed in its movement, in whole notes. It is the same in an excerpt, and in each pass of a repeat. */
  moment: number;
  /** When its bar begins, in this pass. */
  barStart: number;
  point?: PagePoint;
}

/** Tones, heads and rests are sorted by their start. */
export interface Timeline {
  tones: Tone[];
  heads: Head[];
  rests: Head[];
  duration: number;
}

/** Gives the time of a movement's tick. */
export type Clock = (tick: number) => number;

const VOLUME_CONTROLLER = 7;
const EXPRESSION_CONTROLLER = 11;
export const BEND_PER_SEMITONE = 4096;
const MAX_VALUE = 127;

export function timelineOf({ movements }: Pick<Sound, 'movements'>): Timeline {
  const timeline: Timeline = { tones: [], heads: [], rests: [], duration: 0 };
  for (const movement of movements.filter(({ notes }) => notes.length > 0)) {
    const clock = clockOf(movement, timeline.tones.length === 0 ? 0 : timeline.duration + PAUSE_SECONDS);
    for (const tone of tonesOf(movement, clock)) timeline.tones.push(tone);
    for (const { start, end, barStart, parts, moment, point, isRest } of movement.heads) {
      timeline[isRest ? 'rests' : 'heads'].push({
        start: clock(start),
        end: clock(end),
        barStart: clock(barStart),
        parts: parts.flatMap((part) => movement.parts[part]?.name ?? []),
        movement: movement.number,
        moment,
        point,
      });
    }
    timeline.duration = clock(movement.length);
  }
  for (const list of [timeline.tones, timeline.heads, timeline.rests])
    list.sort((one, other) => one.start - other.start);
  return timeline;
}

export function clockOf({ events }: Movement, start = 0): Clock {
  // MIDI's tempo is 120 until a file sets one.
  const opening = { tick: 0, time: start, secondsPerTick: 0.5 / TICKS_PER_QUARTER };
  const tempos = [opening];
  const clock: Clock = (tick) => {
    const tempo = lastUpTo(tempos, tick, (each) => each.tick) ?? opening;
    return tempo.time + (tick - tempo.tick) * tempo.secondsPerTick;
  };
  for (const { tick, event } of events) {
    if (event.type !== 'setTempo') continue;
    tempos.push({ tick, time: clock(tick), secondsPerTick: event.microsecondsPerBeat / 1e6 / TICKS_PER_QUARTER });
  }
  return clock;
}

function tonesOf({ notes, events, parts }: Movement, clock: Clock): Tone[] {
  const settings = events.flatMap(({ tick, part, event }) =>
    event.type === 'controller' ? { ...event, tick, part } : [],
  );
  const byController = groupBy(settings, ({ part, controllerType }) => `${part} ${controllerType}`);
  const levelOf = (controller: number, part: number, tick: number): number => {
    const setting = lastUpTo(byController.get(`${part} ${controller}`) ?? [], tick, (each) => each.tick);
    return (setting?.value ?? MAX_VALUE) / MAX_VALUE;
  };
  return notes.map(({ start, end, key, bend = 0, velocity, program, isDrum = false, part }) => ({
    start: clock(start),
    length: clock(end) - clock(start),
    pitch: key + bend / BEND_PER_SEMITONE,
    volume:
      Math.min(1, velocity / MAX_VALUE) *
      levelOf(VOLUME_CONTROLLER, part, start) *
      levelOf(EXPRESSION_CONTROLLER, part, start),
    program,
    isDrum,
    part: parts[part]?.name ?? '',
  }));
}

// Turns a movement's notes into MIDI events, in lanes that need a channel each.
import type { MidiEvent } from 'midi-file';
import { groupBy } from '../lists.js';
import type { Movement, Note, TimedEvent } from '../sound.js';

/** What one part plays on one instrument. The events are in the order of time, and all on channel 0. */
export interface Lane {
  part: number;
  program: number;
  isDrum: boolean;
  events: TimedEvent[];
}

export function lanesOf({ notes, events }: Movement): Lane[] {
  const byLane = groupBy(notes, ({ part, program, isDrum }) => `${part} ${isDrum ? 'drums' : program}`);
  return [...byLane.values()].map((own) => {
    const { part, program, isDrum = false } = own[0] as Note;
    const controllers = events.filter((timed) => timed.part === part && timed.event.type === 'controller');
    // The sort is stable, so controllers come before the notes of their tick.
    const all = [...controllers, ...withoutOverlaps(own).flatMap(eventsOfNote)];
    return { part, program: isDrum ? 0 : program, isDrum, events: all.sort((one, other) => one.tick - other.tick) };
  });
}

/** A channel can sound a key only once. A later note takes over from an earlier one, and lasts as long as either. */
function withoutOverlaps(notes: readonly Note[]): Note[] {
  const kept: Note[] = [];
  const latest = new Map<number, Note>();
  for (const note of notes.toSorted((one, other) => one.start - other.start).map((each) => ({ ...each }))) {
    const earlier = latest.get(note.key);
    if (earlier && earlier.end > note.start) [note.end, earlier.end] = [Math.max(note.end, earlier.end), note.start];
    latest.set(note.key, note);
    kept.push(note);
  }
  return kept.filter(({ start, end }) => end > start);
}

function eventsOfNote({ start, end, key, velocity, bend }: Note): TimedEvent[] {
  const common = { deltaTime: 0, channel: 0 };
  const bendTo = (tick: number, value: number): TimedEvent[] =>
    bend ? [{ tick, event: { ...common, type: 'pitchBend', value } }] : [];
  const on: MidiEvent = { ...common, type: 'noteOn', noteNumber: key, velocity: Math.min(127, velocity) };
  const off: MidiEvent = { ...common, type: 'noteOff', noteNumber: key, velocity: 0 };
  return [...bendTo(start, bend ?? 0), { tick: start, event: on }, { tick: end, event: off }, ...bendTo(end, 0)];
}

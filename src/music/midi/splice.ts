// Makes the repeats of a movement that LilyPond has performed straight through. See scheme/order-of-play.scm.
import { type MidiEvent, type MidiNoteOnEvent, parseMidi, writeMidi } from 'midi-file';
import type { PlayedNote } from '../sound.js';

/** A stretch of the straight performance in ticks, and the printed moments of its ends. */
export type StretchRow = [from: number, to: number, fromMoment: number, toMoment: number];

interface Stretch {
  from: number;
  to: number;
  /** How many ticks later it is played. */
  shift: number;
  /** Whether something that starts at this tick is played in the stretch. */
  holds(tick: number): boolean;
}

interface Span {
  start: number;
  end: number;
}

interface MidiNote extends Span {
  on: MidiNoteOnEvent;
  bend: number;
}

interface Timed {
  tick: number;
  event: MidiEvent;
}

export function splice(
  midi: Uint8Array,
  notes: PlayedNote[],
  rows: StretchRow[],
): { midi: Uint8Array; notes: PlayedNote[] } {
  const stretches = stretchesOf(rows, notes);
  const { header, tracks } = parseMidi(midi);
  return {
    midi: Uint8Array.from(writeMidi({ header, tracks: tracks.map((track) => spliceTrack(track, stretches)) })),
    notes: stretches.flatMap((stretch) =>
      playedIn(stretch, notes).map((note) => {
        const barStart = Math.max(note.barStart, stretch.from) + stretch.shift;
        return { ...note, barStart: Math.min(barStart, note.start) };
      }),
    ),
  };
}

function stretchesOf(rows: StretchRow[], notes: PlayedNote[]): Stretch[] {
  const graceTicks = (tick: number, moment: number): Set<number> =>
    new Set(notes.filter((note) => note.moment === moment && note.start < tick).map(({ start }) => start));
  let played = rows[0]?.[0] ?? 0;
  return rows.map(([from, to, fromMoment, toMoment]) => {
    const shift = played - from;
    played += to - from;
    // Grace notes sound before a bar line, but belong to the music after it.
    const opening = graceTicks(from, fromMoment);
    const following = graceTicks(to, toMoment);
    const holds = (tick: number): boolean => opening.has(tick) || (from <= tick && tick < to && !following.has(tick));
    return { from, to, shift, holds };
  });
}

/** Notes are cut at the stretch's end. One that is held into the stretch is struck again. */
function playedIn<Note extends Span>({ from, to, shift, holds }: Stretch, notes: Note[]): Note[] {
  // Rounding can make a note one tick too long.
  const isHeldInto = ({ start, end }: Span): boolean => start < from && end > from + 1;
  return notes
    .filter((note) => holds(note.start) || isHeldInto(note))
    .map((note) => ({
      ...note,
      start: (holds(note.start) ? note.start : from) + shift,
      end: Math.min(note.end, to) + shift,
    }));
}

function spliceTrack(track: MidiEvent[], stretches: Stretch[]): MidiEvent[] {
  const { notes, others } = separateNotes(track);
  const playedNotes = stretches.flatMap((stretch) => playedIn(stretch, notes));
  // The sort is stable, so settings come before the notes of their tick.
  const events = [...spliceOthers(others, stretches), ...eventsOfNotes(playedNotes)];
  events.sort((one, other) => one.tick - other.tick);
  const end = Math.max(events.at(-1)?.tick ?? 0, ...stretches.map(({ to, shift }) => to + shift));
  events.push({ tick: end, event: { type: 'endOfTrack', deltaTime: 0 } });
  return events.map(({ tick, event }, index) => ({ ...event, deltaTime: tick - (events[index - 1]?.tick ?? 0) }));
}

const keyOf = ({ channel, noteNumber }: { channel: number; noteNumber: number }): string => `${channel} ${noteNumber}`;

function separateNotes(track: MidiEvent[]): { notes: MidiNote[]; others: Timed[] } {
  const notes: MidiNote[] = [];
  const others: Timed[] = [];
  const sounding = new Map<string, MidiNote>();
  let tick = 0;
  let bend = 0;
  for (const event of track) {
    tick += event.deltaTime;
    if (event.type === 'pitchBend') {
      bend = event.value;
    } else if (event.type === 'noteOn') {
      const note = { start: tick, end: tick, on: event, bend };
      notes.push(note);
      sounding.set(keyOf(event), note);
      bend = 0;
    } else if (event.type === 'noteOff') {
      const note = sounding.get(keyOf(event));
      if (note) note.end = tick;
      sounding.delete(keyOf(event));
    } else if (event.type !== 'endOfTrack') {
      others.push({ tick, event });
    }
  }
  return { notes, others };
}

function eventsOfNotes(notes: MidiNote[]): Timed[] {
  // After a jump, a grace note can start while the same key still sounds.
  const latest = new Map<string, MidiNote>();
  for (const note of notes.sort((one, other) => one.start - other.start)) {
    const earlier = latest.get(keyOf(note.on));
    if (earlier) earlier.end = Math.min(earlier.end, note.start);
    latest.set(keyOf(note.on), note);
  }
  return notes.flatMap(({ start, end, on, bend }): Timed[] => {
    const bendTo = (tick: number, value: number): Timed[] =>
      bend === 0 ? [] : [{ tick, event: { type: 'pitchBend', deltaTime: 0, channel: on.channel, value } }];
    const off: MidiEvent = { ...on, type: 'noteOff', velocity: 0 };
    return [...bendTo(start, bend), { tick: start, event: on }, { tick: end, event: off }, ...bendTo(end, 0)];
  });
}

/** What an event sets, if that lasts until it is set again. */
function settingOf(event: MidiEvent): string | undefined {
  if (event.type === 'controller') return `controller ${event.channel} ${event.controllerType}`;
  if (event.type === 'programChange') return `program ${event.channel}`;
  return ['setTempo', 'timeSignature', 'keySignature'].includes(event.type) ? event.type : undefined;
}

/** Everything but the notes. Each stretch starts with the settings that are printed there. */
function spliceOthers(others: Timed[], stretches: Stretch[]): Timed[] {
  const played: Timed[] = [];
  for (const [index, { from, shift, holds }] of stretches.entries()) {
    const isPlayed = (tick: number): boolean => holds(tick) || (index === 0 && tick < from);
    const printed = settingsAfter(others.filter(({ tick }) => tick <= from));
    for (const [setting, current] of settingsAfter(played)) {
      const first = current.type === 'programChange' ? { ...current, programNumber: 0 } : current;
      const event = printed.get(setting) ?? first;
      if (event !== current) played.push({ tick: from + shift, event });
      printed.delete(setting);
    }
    // These were first set in music that is jumped over.
    if (index > 0) for (const event of printed.values()) played.push({ tick: from + shift, event });
    for (const { tick, event } of others) {
      if (isPlayed(tick)) played.push({ tick: tick + shift, event });
    }
  }
  return played;
}

function settingsAfter(events: Timed[]): Map<string, MidiEvent> {
  const settings = new Map<string, MidiEvent>();
  for (const { event } of events) {
    const setting = settingOf(event);
    if (setting) settings.set(setting, event);
  }
  return settings;
}

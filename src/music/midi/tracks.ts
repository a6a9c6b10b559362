// Reads a movement's MIDI file, for playing and for saving.
import { type MidiEvent, parseMidi } from 'midi-file';
import type { Movement } from '../sound.js';

/** LilyPond always uses this resolution. */
export const TICKS_PER_QUARTER = 384;
/** The silence between two movements. */
export const PAUSE_SECONDS = 1.5;

export interface TimedEvent {
  tick: number;
  event: MidiEvent;
}

export interface Track {
  /** None for a track of tempos or lyrics. */
  staff?: number;
  events: TimedEvent[];
}

export interface MovementMidi {
  /** The first track has the tempos. */
  tracks: Track[];
  lastTick: number;
}

/** perform.scm marks a staff's track by setting the balance, a pair of controllers, to the staff's number plus 1. */
const BALANCE_COARSE = 8;
const BALANCE_FINE = 40;
/** A larger value is a balance that the score has set. */
const MAX_MARK = 1000;

export function readMidi(movement: Movement): MovementMidi {
  const tracks = parseMidi(movement.midi).tracks.map(readTrack);
  const lastTick = Math.max(0, ...tracks.map(({ events }) => events.at(-1)?.tick ?? 0));
  return { tracks, lastTick };
}

/** Gives each event its time, and takes the staff's marks out. */
function readTrack(events: MidiEvent[]): Track {
  const track: Track = { events: [] };
  let tick = 0;
  for (const event of events) {
    tick += event.deltaTime;
    const staff = markedStaff(track.events.at(-1)?.event, event);
    if (staff === undefined) {
      track.events.push({ tick, event });
    } else {
      track.staff ??= staff;
      track.events.pop();
    }
  }
  return track;
}

function markedStaff(coarse: MidiEvent | undefined, fine: MidiEvent): number | undefined {
  if (fine.type !== 'controller' || fine.controllerType !== BALANCE_FINE) return undefined;
  if (coarse?.type !== 'controller' || coarse.controllerType !== BALANCE_COARSE) return undefined;
  const mark = coarse.value * 128 + fine.value;
  return mark >= 1 && mark <= MAX_MARK ? mark - 1 : undefined;
}

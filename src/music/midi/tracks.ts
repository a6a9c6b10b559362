// Reads the MIDI file that LilyPond writes of a movement.
import { type MidiEvent, parseMidi } from 'midi-file';
import type { Note, TimedEvent } from '../sound.js';

/** A note that has no part yet. */
export type VoiceNote = Omit<Note, 'part'>;

export interface Track {
  /** The number of its voice, staff or lyrics. The track of the tempos has none. */
  context?: number;
  notes: VoiceNote[];
  events: TimedEvent[];
  lastTick: number;
}

export const DRUM_CHANNEL = 9;

/** perform.scm marks a track by setting the balance, a pair of controllers, to its context's number plus 1. */
const BALANCE_COARSE = 8;
const BALANCE_FINE = 40;

const KEPT_EVENTS = ['setTempo', 'timeSignature', 'keySignature', 'controller', 'lyrics', 'marker'];

export const readTracks = (midi: Uint8Array): Track[] => parseMidi(midi).tracks.map(readTrack);

function readTrack(events: MidiEvent[]): Track {
  const track: Track = { context: markIn(events), notes: [], events: [], lastTick: 0 };
  const sounding = new Map<number, VoiceNote>();
  let [program, bend] = [0, 0];
  for (const event of events) {
    track.lastTick += event.deltaTime;
    const tick = track.lastTick;
    if (event.type === 'programChange') {
      program = event.programNumber;
    } else if (event.type === 'pitchBend') {
      bend = event.value;
    } else if (event.type === 'noteOn') {
      const { noteNumber: key, velocity, channel } = event;
      const isDrum = channel === DRUM_CHANNEL || undefined;
      const note = { start: tick, end: tick, key, bend: bend || undefined, velocity, program, isDrum };
      track.notes.push(note);
      sounding.set(key, note);
      // LilyPond writes a bend just before each note that needs one. The rest of a chord is in tune.
      bend = 0;
    } else if (event.type === 'noteOff') {
      const note = sounding.get(event.noteNumber);
      if (note) note.end = tick;
      sounding.delete(event.noteNumber);
    } else if (KEPT_EVENTS.includes(event.type) && !isOfMark(event)) {
      track.events.push({ tick, event });
    }
  }
  return track;
}

const isOfMark = (event: MidiEvent): boolean =>
  event.type === 'controller' && [BALANCE_COARSE, BALANCE_FINE].includes(event.controllerType);

/** A staff's track has the marks of its voices too, after its own. */
function markIn(events: MidiEvent[]): number | undefined {
  const [coarse, fine] = events.filter(isOfMark);
  if (coarse?.type !== 'controller' || fine?.type !== 'controller') return undefined;
  return coarse.value * 128 + fine.value - 1;
}

// Joins a sound's movements into one standard MIDI file.
import { type MidiEvent, writeMidi } from 'midi-file';
import type { Sound } from '../sound.js';
import { PAUSE_SECONDS, readMidi, TICKS_PER_QUARTER, type TimedEvent, type Track } from './tracks.js';

/** A tempo has three bytes. */
const MAX_MICROSECONDS_PER_BEAT = 0xffffff;
const RESET_CONTROLLERS = 121;

/** What is played at `speed`, where 1 is the score's tempo. With `staff`, the notes of other staves are left out. */
export function midiFileOf(sound: Sound, { speed, staff }: { speed: number; staff?: number }): Uint8Array {
  const isWanted = (track: Track): boolean => staff === undefined || track.staff === undefined || track.staff === staff;
  const joined: TimedEvent[][] = [[]];
  let end = 0;
  for (const [index, movement] of sound.movements.entries()) {
    const isFirst = index === 0;
    // The pause is one beat, in a tempo of its own.
    if (!isFirst) joined[0]?.push({ tick: end, event: tempoEvent(PAUSE_SECONDS * 1e6) });
    const start = isFirst ? 0 : end + TICKS_PER_QUARTER;

    const { tracks, lastTick } = readMidi(movement);
    for (const [number, track] of tracks.filter(isWanted).entries()) {
      const events = joined[number] ?? [];
      joined[number] = events;
      // One tick early, so that no reset comes after a setting in another track.
      if (!isFirst) events.push(...resetsFor(track).map((event) => ({ tick: start - 1, event })));
      for (const { tick, event } of track.events) {
        if (event.type !== 'endOfTrack') events.push({ tick: start + tick, event });
      }
    }
    end = start + lastTick;
  }
  const tracks = joined.map((events) => finishTrack(events, end, speed));
  const header = { format: 1, numTracks: tracks.length, ticksPerBeat: TICKS_PER_QUARTER } as const;
  return Uint8Array.from(writeMidi({ header, tracks }));
}

function tempoEvent(microsecondsPerBeat: number): MidiEvent {
  const allowed = Math.min(Math.round(microsecondsPerBeat), MAX_MICROSECONDS_PER_BEAT);
  return { type: 'setTempo', deltaTime: 0, microsecondsPerBeat: allowed };
}

/** Without these, a staff that names no instrument would keep the one that its channel had in the last movement. */
function resetsFor({ events }: Track): MidiEvent[] {
  const channels = new Set(events.flatMap(({ event }) => (event.type === 'noteOn' ? [event.channel] : [])));
  return [...channels].flatMap((channel): MidiEvent[] => [
    { type: 'controller', deltaTime: 0, channel, controllerType: RESET_CONTROLLERS, value: 0 },
    { type: 'programChange', deltaTime: 0, channel, programNumber: 0 },
  ]);
}

function finishTrack(events: TimedEvent[], end: number, speed: number): MidiEvent[] {
  const ended: TimedEvent[] = [...events, { tick: end, event: { type: 'endOfTrack', deltaTime: 0 } }];
  return ended.map(({ tick, event }, index) => ({
    ...(event.type === 'setTempo' ? tempoEvent(event.microsecondsPerBeat / speed) : event),
    deltaTime: tick - (ended[index - 1]?.tick ?? 0),
  }));
}

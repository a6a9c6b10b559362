// Joins movements into one standard MIDI file, with a track for each part.
import { type MidiEvent, writeMidi } from 'midi-file';
import { type Movement, PAUSE_SECONDS, TICKS_PER_QUARTER, type TimedEvent } from '../sound.js';
import { FIRST_VALUES } from '../splice.js';
import { type Lane, lanesOf } from './lanes.js';
import { DRUM_CHANNEL } from './tracks.js';

// Node and browsers both have this, but the language's own types lack it.
declare const TextEncoder: new () => { encode(text: string): Uint8Array };

export interface MidiSettings {
  title: string;
  /** 1 is the score's tempo. */
  speed?: number;
  /** The name of the part to bring out. The others are left out, or play at the volume `others`, from 1 to 127. */
  part?: string;
  others?: number;
  /** A text to put at the start. */
  remark?: string;
}

/** A tempo has three bytes. */
const MAX_MICROSECONDS_PER_BEAT = 0xffffff;
const VOLUME = 7;
const FULL_VOLUME = 127;
const RESET_CONTROLLERS = 121;
const MELODIC_CHANNELS = Array.from({ length: 16 }, (_, channel) => channel).filter(
  (channel) => channel !== DRUM_CHANNEL,
);

export function midiFileOf(movements: readonly Movement[], settings: MidiSettings): Uint8Array {
  const { title, speed = 1, part, others, remark } = settings;
  const opening = [...(remark ? [textEvent('text', remark)] : []), textEvent('trackName', title)];
  const conductor: TimedEvent[] = opening.map((event) => ({ tick: 0, event }));
  const tracks = new Map<string, TimedEvent[]>();
  let end = 0;
  for (const movement of movements.filter(({ notes }) => notes.length > 0)) {
    // The pause is one beat, in a tempo of its own.
    if (end > 0) conductor.push({ tick: end, event: tempoEvent(PAUSE_SECONDS * 1e6) });
    const start = end > 0 ? end + TICKS_PER_QUARTER : 0;
    const nameOf = (index: number): string => movement.parts[index]?.name ?? '';
    const isFeatured = (index: number): boolean => part === undefined || nameOf(index) === part;
    const add = (index: number | undefined, { tick, event }: TimedEvent): void => {
      const name = index === undefined ? undefined : nameOf(index);
      if (name !== undefined && !tracks.has(name)) tracks.set(name, [{ tick: 0, event: textEvent('trackName', name) }]);
      (name === undefined ? conductor : tracks.get(name))?.push({ tick: start + tick, event });
    };

    const lanes = lanesOf(movement).filter((lane) => isFeatured(lane.part) || others !== undefined);
    const volumeOf = (lane: Lane): number => (isFeatured(lane.part) ? FULL_VOLUME : (others ?? 0));
    for (const { lane, ...timed } of eventsOnChannels(lanes, volumeOf, start > 0)) add(lane.part, timed);
    for (const timed of movement.events.filter(({ event }) => event.type !== 'controller')) {
      if (timed.part === undefined || lanes.some((lane) => lane.part === timed.part)) add(timed.part, timed);
    }
    end = start + movement.length;
  }
  const finished = [conductor, ...tracks.values()].map((events) => finishTrack(events, end, speed));
  const header = { format: 1, numTracks: finished.length, ticksPerBeat: TICKS_PER_QUARTER } as const;
  return Uint8Array.from(writeMidi({ header, tracks: finished }));
}

/** The library writes one byte for each character, so the text is given to it as UTF-8. */
function textEvent(type: 'text' | 'trackName', text: string): MidiEvent {
  return { type, deltaTime: 0, meta: true, text: String.fromCharCode(...new TextEncoder().encode(text)) };
}

function tempoEvent(microsecondsPerBeat: number): MidiEvent {
  const allowed = Math.min(Math.round(microsecondsPerBeat), MAX_MICROSECONDS_PER_BEAT);
  return { type: 'setTempo', deltaTime: 0, microsecondsPerBeat: allowed };
}

/** Each lane has a channel of its own while there are enough. Then lanes of one instrument and volume share one. */
function channelsOf(lanes: readonly Lane[], volumeOf: (lane: Lane) => number): Map<Lane, number> {
  const melodic = lanes.filter(({ isDrum }) => !isDrum);
  const kindOf = (lane: Lane): string => `${lane.program} ${volumeOf(lane)}`;
  let spareCount = MELODIC_CHANNELS.length - new Set(melodic.map(kindOf)).size;
  let usedCount = 0;
  const channelsByKind = new Map<string, number>();
  const channels = new Map<Lane, number>();
  for (const lane of melodic) {
    if (!channelsByKind.has(kindOf(lane)) || spareCount-- > 0) {
      channelsByKind.set(kindOf(lane), MELODIC_CHANNELS[usedCount++ % MELODIC_CHANNELS.length] as number);
    }
    channels.set(lane, channelsByKind.get(kindOf(lane)) as number);
  }
  return channels;
}

function eventsOnChannels(
  lanes: readonly Lane[],
  volumeOf: (lane: Lane) => number,
  followsMovement: boolean,
): (TimedEvent & { lane: Lane })[] {
  const channels = channelsOf(lanes, volumeOf);
  return lanes.flatMap((lane) => {
    const channel = channels.get(lane) ?? DRUM_CHANNEL;
    const controller = (controllerType: number, value: number): MidiEvent => ({
      type: 'controller',
      deltaTime: 0,
      channel,
      controllerType,
      value,
    });
    const program: MidiEvent = { type: 'programChange', deltaTime: 0, channel, programNumber: lane.program };
    // A reset leaves the pan as it is. It comes a tick early, so that it follows no setting in another track.
    const resets = [controller(RESET_CONTROLLERS, 0), controller(10, FIRST_VALUES[10] as number)];
    const opening = [
      ...(followsMovement ? resets.map((event) => ({ tick: -1, event })) : []),
      ...[program, controller(VOLUME, lane.isDrum ? FULL_VOLUME : volumeOf(lane))].map((event) => ({ tick: 0, event })),
    ];
    // With more than 15 instruments, a channel must change its instrument for each note.
    const hasOtherProgram = lanes.some((other) => channels.get(other) === channel && other.program !== lane.program);
    const played = lane.events.flatMap(({ tick, event }): TimedEvent[] => {
      const own = { ...event, channel } as MidiEvent;
      // All drums share one channel, so theirs is the only volume that is set note by note.
      if (own.type === 'noteOn' && lane.isDrum) own.velocity = Math.ceil((own.velocity * volumeOf(lane)) / FULL_VOLUME);
      return (own.type === 'noteOn' && hasOtherProgram ? [program, own] : [own]).map((each) => ({ tick, event: each }));
    });
    return [...opening, ...played].map((timed) => ({ ...timed, lane }));
  });
}

function finishTrack(events: TimedEvent[], end: number, speed: number): MidiEvent[] {
  const sorted = events.toSorted((one, other) => one.tick - other.tick);
  sorted.push({ tick: Math.max(end, sorted.at(-1)?.tick ?? 0), event: { type: 'endOfTrack', deltaTime: 0 } });
  return sorted.map(({ tick, event }, index) => ({
    ...(event.type === 'setTempo' ? tempoEvent(event.microsecondsPerBeat / speed) : event),
    deltaTime: tick - (sorted[index - 1]?.tick ?? 0),
  }));
}

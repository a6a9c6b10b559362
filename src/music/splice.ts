// Puts a movement that LilyPond has performed straight through into its order of play.
import type { MidiEvent } from 'midi-file';
import type { Stretch } from './order/index.js';
import type { Movement, PlayedHead, Span, TimedEvent } from './sound.js';

type Music = Pick<Movement, 'notes' | 'events' | 'heads' | 'length'>;

/** A stretch of the straight performance, in ticks. */
interface Piece {
  from: number;
  to: number;
  /** How many ticks later it is played. */
  shift: number;
  /** Whether something that starts at this tick is played in the piece. */
  holds(tick: number): boolean;
}

export function splice(straight: Music, stretches: readonly Stretch[], tickOf: (moment: number) => number): Music {
  const pieces = piecesOf(stretches, straight.heads, tickOf);
  const last = pieces.at(-1);
  return {
    notes: pieces.flatMap((piece) => playedIn(piece, straight.notes)),
    events: spliceEvents(straight.events, pieces),
    heads: pieces.flatMap((piece) =>
      playedIn(piece, straight.heads).map((head) => {
        const barStart = Math.max(head.barStart, piece.from) + piece.shift;
        return { ...head, barStart: Math.min(barStart, head.start) };
      }),
    ),
    length: last ? Math.min(last.to, straight.length) + last.shift : 0,
  };
}

function piecesOf(stretches: readonly Stretch[], heads: PlayedHead[], tickOf: (moment: number) => number): Piece[] {
  const graceTicks = (moment: number): Set<number> =>
    new Set(heads.filter((head) => head.moment === moment && head.start < tickOf(moment)).map(({ start }) => start));
  let played = tickOf(stretches[0]?.[0] ?? 0);
  return stretches.map(([fromMoment, toMoment], index) => {
    const [from, to] = [tickOf(fromMoment), tickOf(toMoment)];
    const shift = played - from;
    played += to - from;
    // Grace notes sound before a bar line, but belong to the music after it.
    const opening = graceTicks(fromMoment);
    const following = graceTicks(toMoment);
    const isOpening = (tick: number): boolean => opening.has(tick) || (index === 0 && tick < from);
    const holds = (tick: number): boolean => isOpening(tick) || (from <= tick && tick < to && !following.has(tick));
    return { from, to, shift, holds };
  });
}

/** Notes are cut at the piece's end. One that is held into the piece is struck again. */
function playedIn<Note extends Span>({ from, to, shift, holds }: Piece, notes: Note[]): Note[] {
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

/** What an event sets, if that lasts until it is set again. */
function settingOf({ event, part }: TimedEvent): string | undefined {
  if (event.type === 'controller') return `${part} controller ${event.controllerType}`;
  return ['setTempo', 'timeSignature', 'keySignature'].includes(event.type) ? `${part} ${event.type}` : undefined;
}

/** The values that volume, pan and expression have until they are set. Other controllers start at 0. */
export const FIRST_VALUES: Record<number, number> = { 7: 100, 10: 64, 11: 127 };

function beforeFirstSetting(event: MidiEvent): MidiEvent {
  return event.type === 'controller' ? { ...event, value: FIRST_VALUES[event.controllerType] ?? 0 } : event;
}

/** Each piece starts with the settings that are printed there. */
function spliceEvents(events: TimedEvent[], pieces: Piece[]): TimedEvent[] {
  const played: TimedEvent[] = [];
  for (const [index, { from, shift, holds }] of pieces.entries()) {
    const printed = settingsAfter(index === 0 ? [] : events.filter(({ tick }) => tick <= from));
    const current = settingsAfter(played);
    for (const [setting, timed] of new Map([...current, ...printed])) {
      const event = printed.get(setting)?.event ?? beforeFirstSetting(timed.event);
      if (event !== current.get(setting)?.event) played.push({ ...timed, tick: from + shift, event });
    }
    for (const timed of events) {
      if (holds(timed.tick)) played.push({ ...timed, tick: timed.tick + shift });
    }
  }
  return played.sort((one, other) => one.tick - other.tick);
}

function settingsAfter(events: TimedEvent[]): Map<string, TimedEvent> {
  const settings = new Map<string, TimedEvent>();
  for (const timed of events) {
    const setting = settingOf(timed);
    if (setting) settings.set(setting, timed);
  }
  return settings;
}

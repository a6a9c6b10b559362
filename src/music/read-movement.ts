// Makes a movement of LilyPond's performance and the hooks' report on it.
import { moveChordsToSoundingPitch, playRhythmsAsTicks, withoutOssias } from './as-played.js';
import type { Heads } from './heads.js';
import { groupBy, lastUpTo } from './lists.js';
import { readTracks, type Track } from './midi/tracks.js';
import { orderOfPlay } from './order/index.js';
import { type FoundPart, findParts } from './parts/find-parts.js';
import { type Staff, stavesOf } from './parts/staves.js';
import type { NoteRow, Report } from './report.js';
import { type Movement, type PlayedHead, TICKS_PER_WHOLE, type TimedEvent } from './sound.js';
import { splice } from './splice.js';

export function readMovement(number: number, midi: Uint8Array, report: Report, heads: Heads): Movement {
  const tracks = readTracks(midi);
  const { stretches, doubts } = orderOfPlay(report);
  const voices = new Set(report.notes.map(([, , voice]) => voice));
  const tracksByContext = groupBy(tracks, ({ context }) => context);
  const notesByVoice = new Map([...voices].map((voice) => [voice, tracksByContext.get(voice)?.[0]?.notes ?? []]));

  const staves = withoutOssias(stavesOf(report.contexts, notesByVoice), doubts);
  const parts = findParts(staves, doubts);
  const readersOf = readersIn(parts, staves);
  // The sum with a small number undoes the rounding of a third.
  const tickOf = (moment: number): number => report.tickOfZero + Math.floor(moment * TICKS_PER_WHOLE + 1e-6);
  const barTicks = report.bars.map(tickOf);

  const playedHeads = report.notes.flatMap((row) => {
    const readers = readersOf(row);
    // The heads of an ossia still take their turn among those that share a note.
    const printed = heads.of(row, number);
    return (readers ? printed : []).map((head): PlayedHead => {
      const barStart = lastUpTo(barTicks, Math.max(head.start, tickOf(head.moment)), (tick) => tick) ?? 0;
      return { ...head, barStart, parts: readers ?? [], isRest: row[5] || undefined };
    });
  });
  playRhythmsAsTicks(
    staves,
    report.notes.filter((row) => heads.isSlash(row)),
  );
  moveChordsToSoundingPitch(
    staves,
    report.notes.filter(([, , , , , isRest]) => !isRest),
  );

  const straight = {
    notes: parts.flatMap(({ notes }, part) => notes.map((note) => ({ ...note, part }))),
    events: eventsOf(tracks, parts, report),
    heads: playedHeads,
    length: tracks.reduce((last, { lastTick }) => Math.max(last, lastTick), 0),
  };
  return {
    number,
    title: report.title,
    parts: parts.map(({ name, role }) => ({ name, role })),
    ...splice(straight, stretches, tickOf),
    doubts,
  };
}

/** Returns a function that gives the parts which read a printed note or rest, or nothing if its staff is not played. */
function readersIn(parts: readonly FoundPart[], staves: readonly Staff[]): (row: NoteRow) => number[] | undefined {
  const voices = new Map(staves.flatMap((staff) => staff.voices.map((voice) => [voice.number, { voice, staff }])));
  const owners = groupBy(
    parts.flatMap(({ notes }, part) => notes.map((note) => ({ note, part }))),
    ({ note }) => note,
  );
  const notesByKey = new Map(
    [...voices].flatMap(([number, { voice }]) => [...groupBy(voice.notes, ({ key }) => `${number} ${key}`)]),
  );
  const partsWhere = (test: (part: FoundPart) => boolean): number[] =>
    parts.flatMap((part, index) => (test(part) ? index : []));

  return ([, , number, start, , isRest, key]) => {
    const { voice, staff } = voices.get(number) ?? {};
    if (!voice || !staff) return undefined;
    const last = isRest ? undefined : lastUpTo(voice.notes, start, (note) => note.start);
    // A tied note sounds as part of an earlier one. A drum or a microtone may have another key.
    const sameKey = lastUpTo(notesByKey.get(`${number} ${key}`) ?? [], start, (note) => note.start);
    const note = sameKey && sameKey.end > start ? sameKey : last;
    if (note) return (owners.get(note) ?? []).map(({ part }) => part);
    const ofVoice = partsWhere((part) => part.voices.some((own) => own.number === number));
    return ofVoice.length > 0 ? ofVoice : partsWhere((part) => part.staves.some((own) => own.number === staff.number));
  };
}

/** A part gets the controllers and key signatures of its staves and voices, and the words below them. */
function eventsOf(tracks: readonly Track[], parts: readonly FoundPart[], { contexts }: Report): TimedEvent[] {
  const events = tracks.filter(({ context }) => context === undefined).flatMap((track) => track.events);
  for (const [part, { staves, voices }] of parts.entries()) {
    const isFirstOnStaff = (staff: Staff): boolean =>
      parts.findIndex((each) => each.staves.some(({ number }) => number === staff.number)) === part;
    const keyboards = staves.flatMap(({ groups }) => groups.filter(({ type }) => type === 'PianoStaff'));
    const pedals = contexts.filter(
      ({ type, parent }) => type === 'Dynamics' && keyboards.some(({ number }) => number === parent),
    );
    const lyrics = staves.filter(isFirstOnStaff).flatMap((staff) => staff.lyrics.slice(0, 1));
    const sources = new Set([...staves, ...voices, ...pedals, ...lyrics].map(({ number }) => number));
    const own = tracks.filter(({ context = -1 }) => sources.has(context)).flatMap((track) => track.events);
    // A staff's track repeats what is in those of its voices.
    const distinct = new Map(
      own.map((timed) => [
        JSON.stringify([timed.tick, { ...timed.event, deltaTime: 0, channel: 0, running: 0 }]),
        timed,
      ]),
    );
    for (const timed of distinct.values()) events.push({ ...timed, part });
  }
  return events.sort((one, other) => one.tick - other.tick);
}

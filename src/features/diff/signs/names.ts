// Names the staves and voices of a movement, as the practice tracks do.
import { type Context, findParts, stavesOf } from '../../../music/index.js';
import { groupBy } from '../../../music/lists.js';
import { TICKS_PER_WHOLE } from '../../../music/sound.js';
import type { Grob, ReportedMovement } from './read-report.js';

const NOTES = ['NoteHead', 'TabNoteHead', 'ChordName', 'FretBoard'];
const RESTS = ['Rest', 'MultiMeasureRest'];

/** Returns a function that gives the part which reads the signs of a context on a staff. */
export function namerFor({ contexts, grobs }: ReportedMovement): (context: number, staff: number) => string {
  const byVoice = groupBy(
    grobs.filter(({ name }) => NOTES.includes(name) || RESTS.includes(name)),
    ({ context }) => context,
  );
  const notesOf = (own: Grob[]) => own.filter(({ name }) => NOTES.includes(name)).map(asNote);
  const staves = stavesOf(contexts, new Map([...byVoice].map(([voice, own]) => [voice, notesOf(own)])));
  const parts = findParts(staves, []);
  const byNumber = new Map(contexts.map((context) => [context.number, context]));

  function nameOf(context?: Context, line?: Context): string {
    const voice = context?.follows || context?.number;
    // Dynamics and figures belong to the staff above them.
    const staff =
      staves.find(({ lyrics }) => line && lyrics.includes(line)) ??
      staves.findLast(({ number }) => number <= (line?.number ?? 0));
    const onStaff = parts.filter((part) => part.staves.some(({ number }) => number === staff?.number));
    const inVoice = onStaff.filter(({ voices }) => voices.some(({ number }) => number === voice));
    const names = (inVoice.length > 0 ? inVoice : onStaff).map(({ name }) => name);
    return names.join(' and ') || staff?.name || `Staff ${staff ? staves.indexOf(staff) + 1 : 1}`;
  }

  const known = new Map<string, string>();
  return (context, staff) => {
    const key = `${context} ${staff}`;
    if (!known.has(key)) known.set(key, nameOf(byNumber.get(context), byNumber.get(staff)));
    return known.get(key) as string;
  };
}

function asNote({ start, length, key }: Grob) {
  const ticks = (time: number): number => Math.round(time * TICKS_PER_WHOLE);
  return { start: ticks(start), end: ticks(start + length), key, velocity: 1, program: 0 };
}

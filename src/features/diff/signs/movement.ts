// Sorts the signs of a movement into staves and bars, and gives each a key that is the same in any layout.
import { groupBy, lastUpTo } from '../../../music/lists.js';
import { namerFor } from './names.js';
import type { Box, Grob, ReportedMovement } from './read-report.js';

export interface Sign {
  /** Equal for two signs that say the same at the same place in their bars. */
  key: string;
  boxes: Box[];
  /** The part that reads it. There is none for a sign of the whole score. */
  part?: string;
  /** Whether a changed note may change it too, as it does a beam or an accidental. */
  followsNotes: boolean;
}

/** A staff, a line of lyrics, chord names or the like. The signs of the whole score are one of type Score. */
export interface Staff {
  type: string;
  name?: string;
  /** The signs of each bar, sorted by their keys. */
  bars: Sign[][];
}

export interface Movement {
  /** Each bar's printed number. `last` differs from `first` only for a rest of several bars. */
  bars: [first: number, last: number][];
  staves: Staff[];
}

/** What these print depends on the spacing, the line breaks, or on whether an empty staff is hidden. */
const INK_VARIES =
  /^(Flag|Lyric(Hyphen|Extender)|VowelTransition|Clef|Cue.*Clef|KeySignature|TimeSignature|BarLine|Rest|MultiMeasureRest$|InstrumentName|StaffSymbol)/;
/** The end of a slur or a hairpin counts as a second sign. The end of these follows from the notes. */
const END_IS_IMPLIED = /^(Tie|Lyric|MultiMeasureRest|InstrumentName|StaffSymbol|Glissando|TupletNumber|Percent|Vowel)/;
const FOLLOWS_NOTES = /^(Beam|Accidental$)/;
/** Unlike a hairpin or a bracket, these reach the note on which they end. */
const ENDS_ON_NOTE = /Slur|Beam|TupletBracket/;
/** These belong to the bar that has just ended. A bar line that opens a repeat belongs to the next one. */
const CLOSES_BAR = /^(BarLine|BreathingSign|CaesuraScript|Divisio|JumpScript)/;
const OPENING_BAR_LINE = /^\("([.[]\|:|S)/;

export function movementOf(reported: ReportedMovement): Movement {
  const { contexts, grobs } = reported;
  const bars = reported.bars.map((bar, index) => ({ ...bar, index }));
  // The last bar line opens a bar in which nothing is played.
  const lastStart = bars.at(-1)?.start ?? 0;
  const isLastEmpty = bars.length > 1 && !grobs.some(({ start, length }) => start >= lastStart && length > 0);
  if (isLastEmpty) bars.pop();
  const partOf = namerFor(reported);
  const newStaff = (type: string, name?: string): Staff => ({ type, name, bars: bars.map(() => []) });
  const score = newStaff('Score');
  const staves = new Map<number, Staff>();
  for (const { staff } of grobs.filter(({ name }) => name === 'VerticalAxisGroup')) {
    const type = contexts.find(({ number }) => number === staff)?.type ?? '';
    staves.set(staff, newStaff(type, partOf(staff, staff)));
  }

  /** `isClosing` puts a sign on a bar line into the bar before. */
  function placeOf(time: number, isClosing: boolean): { index: number; position: string } {
    const { start = 0, index = 0 } = lastUpTo(bars, time, (bar) => bar.start) ?? {};
    if (isLastEmpty && time === lastStart) return { index, position: 'end' };
    if (isClosing && time === start && index > 0) return { index: index - 1, position: 'end' };
    return { index, position: (time - start).toFixed(5) };
  }
  const voiceOf = voicesIn(grobs, (time) => placeOf(time, false).index);

  for (const grob of grobs.filter(({ name }) => name !== 'VerticalAxisGroup')) {
    const { name, start, end, grace, meaning, boxes } = grob;
    const staff = staves.get(grob.staff);
    const part = staff && partOf(grob.context, grob.staff);
    const add = (index: number, key: string): void =>
      void (staff ?? score).bars[index]?.push({ key, boxes, part, followsNotes: FOLLOWS_NOTES.test(name) });

    const { index, position } = placeOf(start, CLOSES_BAR.test(name) && !OPENING_BAR_LINE.test(meaning));
    if (name === 'BarLine' && isUsualBarLine(meaning, position === 'end' || start === 0)) continue;
    add(index, [name, position, grace, voiceOf(grob), meaning, inkOf(grob)].join(' '));
    if (end !== undefined && !END_IS_IMPLIED.test(name)) {
      const last = placeOf(end, !ENDS_ON_NOTE.test(name));
      add(last.index, `${name} ends ${last.position}`);
    }
  }

  const all = [score, ...[...staves].sort(([one], [other]) => one - other).map(([, staff]) => staff)];
  const numbers = bars.map(({ number }, index): [number, number] => {
    const isLongRest = all.some((staff) => staff.bars[index]?.some(({ key }) => key.startsWith('MultiMeasureRest ')));
    return [number, isLongRest ? Math.max(number, (reported.bars[index + 1]?.number ?? 0) - 1) : number];
  });
  addRenumberings(score, numbers);
  for (const signs of all.flatMap((staff) => staff.bars)) signs.sort((one, other) => (one.key < other.key ? -1 : 1));
  return { bars: numbers, staves: all };
}

/** A plain line between two bars, or an unseen one inside a bar, which only allows a line break. */
function isUsualBarLine(meaning: string, isBetweenBars: boolean): boolean {
  const glyphs = [...meaning.matchAll(/"(.*?)"/g)].map(([, glyph]) => glyph);
  if (!isBetweenBars) return glyphs.every((glyph) => glyph === '');
  return glyphs[0] === '|' && glyphs.every((glyph) => glyph === '|' || glyph === '') && !meaning.includes('hidden');
}

function inkOf({ name, ink = 'nothing' }: Grob): string {
  if (INK_VARIES.test(name)) return '';
  // A wavy line has as many glyphs as it is long. Many others have a form for each direction, u or d.
  return ink.replace(/ ?scripts\.(trill_element|arpeggio)(?= |$)/g, '').replace(/\b(scripts|noteheads)\.[ud]/g, '$1.');
}

/** Where voices share a bar of a staff, only their stems tell a reader whose signs are whose. */
function voicesIn(grobs: readonly Grob[], barOf: (time: number) => number): (grob: Grob) => number {
  const keyOf = ({ staff, start }: Grob): string => `${staff} ${barOf(start)}`;
  const heads = groupBy(
    grobs.filter(({ name }) => name === 'NoteHead'),
    keyOf,
  );
  return (grob) => {
    const inBar = heads.get(keyOf(grob)) ?? [];
    const own = inBar.filter(({ context }) => context === grob.context);
    if (own.length === inBar.length) return 0;
    return (own.find(({ start }) => start === grob.start) ?? own[0])?.stemDirection ?? 0;
  };
}

/** Players find their place by the bar numbers, so a jump in them is a sign too. */
function addRenumberings(score: Staff, bars: Movement['bars']): void {
  for (const [index, [number]] of bars.entries()) {
    const previous = bars[index - 1]?.[1];
    const isUsual = previous === undefined ? number <= 1 : number === previous + 1;
    if (!isUsual) score.bars[index]?.push({ key: `BarNumber ${number}`, boxes: [], followsNotes: false });
  }
}

// The repeats and endings that are drawn by hand, with \bar and repeatCommands.
import type { Doubt, Place, Sign, SignOf } from '../report.js';
import type { Repeat } from './repeat.js';

interface Bracket {
  from: number;
  to: number;
  text: string;
  /** Empty if the text does not say. */
  passes: number[];
  place: Place;
}

/** Without the annotation after its hyphen, and without a segno. */
const barOf = (glyph: string): string => glyph.replace(/-.*/, '').replace('S', '');
const endsRepeat = ({ glyph }: SignOf<'bar'>): boolean => /^:[|.\]]/.test(barOf(glyph));
const startsRepeat = ({ glyph }: SignOf<'bar'>): boolean => /[|.[]:$/.test(barOf(glyph));

/** Returns the written repeats, which may get drawn endings, and the drawn ones. `signs` are in the order of time. */
export function withDrawnRepeats(written: readonly Repeat[], signs: readonly Sign[], doubts: Doubt[]): Repeat[] {
  const bars = signs.filter((sign) => sign.kind === 'bar');
  const repeats = [...written];
  const plain = (): Repeat[] => repeats.filter(({ isJump }) => !isJump);
  const ends = [...new Set([...bars.filter(endsRepeat).map(({ at }) => at), ...plain().map(({ to }) => to)])];
  const brackets = bracketsIn(signs, ends);
  const unused = new Set(brackets);

  for (const end of ends.sort((one, other) => one - other)) {
    const bracket = brackets.find(({ from, to, passes }) => from < end && to === end && passes.length > 0);
    const next = brackets.find(({ from, passes }) => from === end && Math.min(...passes) > 1);
    const repeat =
      plain().find(({ to, endings }) => to === end || endings.some((ending) => ending.to === end)) ??
      // This is the end of a second or later ending.
      plain().find(({ to }) => to === bracket?.from && !bracket.passes.includes(1)) ??
      addRepeat(repeats, startFor(end, bars, plain(), brackets), end);
    if (!bracket) continue;
    repeat.to = Math.max(repeat.to, end);
    repeat.endings.push(bracket);
    repeat.count = Math.max(repeat.count, Math.max(...bracket.passes) + 1);
    unused.delete(bracket);
    if (next) unused.delete(next);
  }

  for (const { text, place } of unused) {
    const hint = 'Number it, as in "1.", and end it with a repeat bar.';
    doubts.push({ about: 'order', message: `the ending "${text}" is played in every pass`, hint, place });
  }
  // A \repeat of one pass only draws its signs.
  for (const { at, place } of bars.filter(startsRepeat)) {
    if (repeats.some(({ from }) => from === at)) continue;
    const hint = 'End it with \\bar ":|.".';
    doubts.push({ about: 'order', message: 'this repeat has no end, so it is played once', hint, place });
  }
  return repeats;
}

function addRepeat(repeats: Repeat[], from: number, to: number): Repeat {
  const repeat = { from, to, count: 2, isJump: false, endings: [] };
  if (from < to) repeats.push(repeat);
  return repeat;
}

/** Without a sign of its own, a repeat starts after the one before it, or else at the beginning. */
function startFor(
  end: number,
  bars: SignOf<'bar'>[],
  earlier: readonly Repeat[],
  brackets: readonly Bracket[],
): number {
  const before = earlier.filter(({ to }) => to < end);
  const sign = bars.findLast((bar) => bar.at < end && startsRepeat(bar) && !before.some(({ from }) => from === bar.at));
  if (sign) return sign.at;
  const lastEnd = Math.max(0, ...before.map(({ to }) => to));
  const lastEnding = brackets.find(({ from, to }) => from === lastEnd && to < end);
  return lastEnding?.to ?? lastEnd;
}

/** A bracket that is closed early still counts up to its repeat bar, if the next ending starts there. */
function bracketsIn(signs: readonly Sign[], repeatEnds: readonly number[]): Bracket[] {
  const marks = signs.filter((sign) => sign.kind === 'bracket');
  const starts = marks.filter(({ text }) => text && text.trim() !== '');
  const distinct = [...new Map(starts.map((start) => [start.at, start])).values()];
  return distinct.map(({ at, text, place }, index) => {
    const closed = marks.find((mark) => mark.at > at)?.at ?? Infinity;
    const repeatEnd = Math.min(...repeatEnds.filter((end) => end > at));
    const to =
      repeatEnd === distinct[index + 1]?.at && isFollowedBy(text, distinct[index + 1]?.text) ? repeatEnd : closed;
    return { from: at, to: Math.min(to, repeatEnd), text: String(text).trim(), passes: passesIn(String(text)), place };
  });
}

function isFollowedBy(text: string | false, next?: string | false): boolean {
  const [passes, later] = [text, next].map((each) => passesIn(each || '')) as [number[], number[]];
  return later.length === 0 || Math.min(...later) > Math.min(...passes);
}

const FILLER = /(?<=\d)(st|nd|rd|th|x|e|a|o)\b|\b(times?|verses?|vv?|and|und|et|e|y|mal|fois|volta)\b|[.,&+/ª°º()]/gi;

/** "1.", "1, 2", "1.–3." and "2nd time" give their numbers. Any other text gives none. */
function passesIn(text: string): number[] {
  const numbers = text.replace(FILLER, ' ').replace(/\s*([-–—]|\bto\b)\s*/g, '-');
  const items = numbers.trim().split(/\s+/);
  if (!items.every((item) => /^\d\d?(-\d\d?)?$/.test(item))) return [];
  return items.flatMap((item) => {
    const [first = 0, last = first] = item.split('-').map(Number);
    return Array.from({ length: last - first + 1 }, (_, index) => first + index);
  });
}

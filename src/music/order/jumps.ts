// The jumps that are given as text or as marks: D.C., D.S., Fine and the coda.
import type { Doubt, Place, Report } from '../report.js';
import { type Direction, directionOf, type Jump } from './directions.js';
import type { Ending, Repeat } from './repeat.js';

/** A direction, at the moment at which it takes effect. */
type Marker = Direction & { at: number; text: string; place: Place };

type Music = Pick<Report, 'signs' | 'bars' | 'to'>;

/** `repeats` are the other repeats of the movement. A jump that one of them already makes is left out. */
export function jumpsIn(music: Music, repeats: readonly Repeat[], doubts: Doubt[]): Repeat[] {
  const markers = markersIn(music, repeats);
  const used = new Set<Marker>();
  const jumps: Repeat[] = [];
  const unfollowed: Doubt[] = [];
  const doubt = ({ text, place }: Marker, reason: string, hint: string): void => {
    unfollowed.push({ about: 'order', message: `"${text}" is not followed, since ${reason}`, hint, place });
  };

  for (const marker of markers) {
    if (marker.kind === 'advice') {
      doubt(
        marker,
        'mkly cannot tell when it applies',
        'For a plain jump, write only "D.C. al Fine" or "D.S. al Coda".',
      );
    }
    const isMade = [...repeats, ...jumps].some(({ isJump, to }) => isJump && to === marker.at);
    if (marker.kind !== 'jump' || isMade) continue;
    const jump = jumpOf(marker, markers, used);
    if ('lacks' in jump) doubt(marker, `there is no ${jump.lacks} before it`, `Add the ${jump.lacks}.`);
    else jumps.push(jump);
  }

  // These signs make sense only with a jump. One warning is enough.
  const hasJump = unfollowed.length > 0 || [...repeats, ...jumps].some(({ isJump }) => isJump);
  const isStray = (marker: Marker): boolean =>
    marker.kind === 'fine' ? marker.at < music.to : !(marker.kind === 'coda' && marker.isWord);
  const stray = hasJump ? undefined : markers.find(isStray);
  if (stray) doubt(stray, 'no D.C. or D.S. goes with it', 'Add one, as in \\jump "D.S. al Fine".');
  doubts.push(...unfollowed);
  return jumps;
}

function jumpOf(jump: Marker & Jump, markers: readonly Marker[], used: Set<Marker>): Repeat | { lacks: string } {
  const segnos = markers.filter(({ kind, at }) => kind === 'segno' && at < jump.at);
  const from = jump.to === 'start' ? 0 : segnos.at(-1)?.at;
  if (from === undefined) return { lacks: 'segno' };

  const inside = markers.filter(({ at }) => from < at && at <= jump.at);
  const fine = inside.find(({ kind }) => kind === 'fine');
  // With several codas, each jump takes the next pair of signs.
  const exits = inside.filter((each) => (each.kind === 'to coda' || each.kind === 'coda') && each.at < jump.at);
  const toCoda = exits.find((each) => !used.has(each)) ?? exits[0];
  const exit = { fine, coda: toCoda, any: fine ?? toCoda }[jump.until ?? 'any'];
  if (!exit && (jump.until || jump.namesPiece)) return { lacks: jump.until === 'coda' ? 'coda sign' : 'Fine' };

  const coda = exit === toCoda ? markers.find(({ kind, at }) => kind === 'coda' && at >= jump.at) : undefined;
  for (const marker of [exit, coda]) if (marker) used.add(marker);
  const endings: Ending[] = exit && exit.at < jump.at ? [{ from: exit.at, to: coda?.at ?? jump.at, passes: [1] }] : [];
  return { from, to: jump.at, count: 2, isJump: true, keepsRepeats: jump.keepsRepeats, endings };
}

function markersIn(music: Music, repeats: readonly Repeat[]): Marker[] {
  const { signs, bars, to: end } = music;
  const bySign = signs.filter((sign) => sign.kind === 'bar');
  const sectionEnds = [
    ...bySign.filter(({ glyph }) => /[|.:]{2}/.test(glyph)).map(({ at }) => at),
    ...repeats.flatMap(({ from, to }) => [from, to]),
    end,
  ].sort((one, other) => one - other);
  const barLines = [...bars, ...sectionEnds].sort((one, other) => one - other);

  /** A text takes room, so it is written up to so many bars before the double bar at which it takes effect. */
  function closingAt(moment: number, barsAhead: number): number {
    const later = [...bars, end].filter((bar) => bar >= moment);
    const limit = later[barsAhead] ?? end;
    return sectionEnds.find((each) => each >= moment && each <= limit) ?? later[0] ?? end;
  }

  const nearestBarLine = (moment: number): number =>
    barLines.reduce((best, each) => (Math.abs(each - moment) < Math.abs(best - moment) ? each : best), 0);

  function momentOf({ kind }: Direction, at: number, noteEnd: number): number {
    const isOnNote = noteEnd > at;
    if (kind === 'jump') return closingAt(noteEnd, isOnNote ? 1 : 0);
    if (kind === 'fine' || kind === 'to coda') return isOnNote || !barLines.includes(at) ? closingAt(noteEnd, 0) : at;
    return kind === 'coda' && isOnNote ? nearestBarLine(at) : at;
  }

  const markers = signs.flatMap((sign): Marker[] => {
    const text = sign.kind === 'text' ? sign.text : sign.kind === 'bar' && sign.glyph.includes('S') && '\u{1d10b}';
    const direction = text && directionOf(text);
    if (!direction) return [];
    const at = momentOf(direction, sign.at, sign.kind === 'text' ? sign.to : sign.at);
    return [{ ...direction, at, text: text.trim().replace(/\s+/g, ' '), place: sign.place }];
  });
  // Each staff may have the same text.
  const distinct = new Map(markers.reverse().map((marker) => [`${marker.kind} ${marker.at}`, marker]));
  return [...distinct.values()].sort((one, other) => one.at - other.at);
}

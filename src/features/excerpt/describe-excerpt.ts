// Describes an excerpt from the hooks' events.

import type { Events } from '../../lilypond/index.js';
import { shown } from '../../system/disk/paths.js';
import { some } from '../../system/wording/errors.js';
import type { Passage } from './passage.js';

export interface ExcerptEvents {
  cutting: [movement: string];
  passage: [movement: string, first: string, last: string, from: string, to: string];
  whole: [movement: string];
  'no-passage': [];
  bars: [movement: string, ...numbers: string[]];
  lines: string[];
}

export interface Excerpt {
  /** Which bars it shows. */
  description: string;
  /** Counted from 1. */
  movement: number;
  /** The passage to request for the same bars again. */
  again?: Passage;
}

/** Nothing, if the run engraved no excerpt. */
export function excerptOf(reported: Events): Excerpt | undefined {
  const events = reported.as<ExcerptEvents>();
  const [whole] = events.last('whole')?.map(Number) ?? [];
  if (whole)
    return { description: `all of movement ${whole}, since the passage could not be cut out`, movement: whole };
  const [movement, first = 0, last = 0, from, to] = events.all('passage')[0]?.map(Number) ?? [];
  if (!movement) return undefined;
  const bars = from === to ? `bar ${from}` : `bars ${from}-${to}`;
  return { description: `movement ${movement}, ${bars}`, movement, again: { movement, positions: [first, last] } };
}

export function whatIsAbsent({ places: [place] = [], movement, numbers }: Passage = {}): string {
  if (place) return `no bar of this score is written on ${shown(place[0])}:${place[1]}`;
  if (!numbers) return 'this file has no bars';
  const [from, to] = numbers;
  const bars = from === to ? `bar ${from}` : `bars ${from}-${to}`;
  return movement ? `there is no movement ${movement} with ${bars}` : `no movement has ${bars}`;
}

const MOST_MOVEMENTS_SHOWN = 40;

/** For a passage that was not found: the bars or the lines that can be asked for. */
export function describeAvailableMusic({ places, numbers }: Passage, events: Events<ExcerptEvents>): string {
  if (numbers) {
    const offers = events
      .all('bars')
      .map(([movement, ...bars]) => `${movement}:${rangesOf(bars.map(Number), 1).join(',')}`);
    return offers.length > 0
      ? `its movements and bars are ${some(offers, MOST_MOVEMENTS_SHOWN)}`
      : 'it prints no score';
  }
  const [file] = places?.[0] ?? [];
  if (!file) return 'it prints no score';
  const ranges = rangesOf(events.all('lines').flat().map(Number), LINES_THAT_MAKE_A_GAP);
  return ranges.length > 0
    ? `its music in ${shown(file)} is on lines ${some(ranges)}`
    : `it has no music in ${shown(file)}`;
}

/** Lines of music that are at most this far apart are shown as one range. */
const LINES_THAT_MAKE_A_GAP = 3;

/** 1, 2, 3, 7 gives 1-3 and 7. */
function rangesOf(numbers: readonly number[], longestStep: number): string[] {
  const ranges: [number, number][] = [];
  for (const number of numbers) {
    const last = ranges.at(-1);
    if (last && number >= last[0] && number <= last[1] + longestStep) last[1] = Math.max(last[1], number);
    else ranges.push([number, number]);
  }
  return ranges.map(([from, to]) => (from === to ? `${from}` : `${from}-${to}`));
}

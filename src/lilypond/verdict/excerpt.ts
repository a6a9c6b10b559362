// What the hooks noted of an excerpt, in words.

import type { Diagnostic } from '../../system/diagnostics.js';
import { shown } from '../../system/disk/paths.js';
import { some } from '../../system/wording/errors.js';
import type { Passage } from '../invocation/score.js';
import type { MatchPhrase } from '../log/phrases.js';
import type { Events } from '../scheme/events.js';

export interface Excerpt {
  /** Which bars it shows or, if it lacks those, what the score has instead. */
  description: string;
  /** What asks for the same bars again. */
  again?: Passage;
}

export function excerptOf(wanted: Passage, events: Events): Excerpt | undefined {
  if (wanted.whole) return { description: `all of movement ${wanted.whole}, since the passage could not be cut out` };
  if (events.has('no-passage')) return { description: describeAvailableMusic(wanted, events) };
  const [movement, first = 0, last = 0, from, to] = events.all('passage')[0]?.map(Number) ?? [];
  if (!movement) return undefined;
  const bars = from === to ? `bar ${from}` : `bars ${from}-${to}`;
  return { description: `movement ${movement}, ${bars}`, again: { movement, positions: [first, last] } };
}

function describeAvailableMusic({ places, numbers }: Passage, events: Events): string {
  if (numbers) {
    const offers = events
      .all('bars')
      .map(([movement, ...bars]) => `${movement}:${rangesOf(bars.map(Number), 1).join(',')}`);
    return offers.length > 0 ? `its movements and bars are ${some(offers, 40)}` : 'it prints no score';
  }
  const [file] = places?.[0] ?? [];
  if (!file) return 'it prints no score';
  const ranges = rangesOf(events.all('lines').flat().map(Number), LINES_THAT_MAKE_A_GAP);
  return ranges.length > 0
    ? `its music in ${shown(file)} is on lines ${some(ranges)}`
    : `it has no music in ${shown(file)}`;
}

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

/** survey.scm runs through music that is not on the page, and marks what LilyPond says meanwhile. */
export const withoutSurveys = (log: string): string =>
  log.replace(/\r?\nmkly: survey\r?\n.*?\nmkly: end of survey\r?\n/gs, '');

/** Whether a warning is of something that began or ends outside the passage. */
export function isCausedByCut({ severity, message }: Diagnostic, matchPhrase: MatchPhrase): boolean {
  const blanks = matchPhrase('leftOpen', message);
  if (severity !== 'warning' || !blanks) return false;
  // "cannot find quoted music: `x'" has the shape of "cannot find Voice `x'", but no cut causes it.
  const isOfMissingQuote = blanks[0]?.endsWith(':');
  return !isOfMissingQuote;
}

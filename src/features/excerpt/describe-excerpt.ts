// Describes an excerpt from the hooks' events, and drops the messages that only the cutting caused.

import type { Passage } from '../../lilypond/invocation/score.js';
import type { MatchPhrase } from '../../lilypond/log/phrases.js';
import type { Events } from '../../lilypond/scheme/events.js';
import type { Diagnostic } from '../../system/diagnostics.js';
import { shown } from '../../system/disk/paths.js';
import { some } from '../../system/wording/errors.js';

export interface Excerpt {
  /** Which bars it shows or, if it lacks those, what the score has instead. */
  description: string;
  /** Counted from 1. Absent if it lacks the bars. */
  movement?: number;
  /** The passage to request for the same bars again. */
  again?: Passage;
}

export function excerptOf(wanted: Passage, events: Events): Excerpt | undefined {
  const { whole } = wanted;
  if (whole)
    return { description: `all of movement ${whole}, since the passage could not be cut out`, movement: whole };
  if (events.has('no-passage')) return { description: describeAvailableMusic(wanted, events) };
  const [movement, first = 0, last = 0, from, to] = events.all('passage')[0]?.map(Number) ?? [];
  if (!movement) return undefined;
  const bars = from === to ? `bar ${from}` : `bars ${from}-${to}`;
  return { description: `movement ${movement}, ${bars}`, movement, again: { movement, positions: [first, last] } };
}

const MOST_MOVEMENTS_SHOWN = 40;

/** For a passage that was not found: the bars or the lines that can be asked for. */
function describeAvailableMusic({ places, numbers }: Passage, events: Events): string {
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

/** survey.scm interprets music that is not on the page. This removes what LilyPond logged between its two markers. */
export const withoutSurveys = (log: string): string =>
  log.replace(/\r?\nmkly: survey\r?\n.*?\nmkly: end of survey\r?\n/gs, '');

/** Whether a warning is about something, such as a slur, that began or ends outside the passage. */
export function isCausedByCut({ severity, message }: Diagnostic, matchPhrase: MatchPhrase): boolean {
  const blanks = matchPhrase('leftOpen', message);
  if (severity !== 'warning' || !blanks) return false;
  // "cannot find quoted music: `x'" has the shape of "cannot find Voice `x'", but no cut causes it.
  const isOfMissingQuote = blanks[0]?.endsWith(':');
  return !isOfMissingQuote;
}

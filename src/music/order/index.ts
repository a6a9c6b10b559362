// The order of play. Commands, bar lines and text all become `Repeat`s, which are then followed in one way.
import type { Doubt, Report } from '../report.js';
import { withDrawnRepeats } from './drawn-repeats.js';
import { followRepeats } from './follow-repeats.js';
import { jumpsIn } from './jumps.js';
import type { Stretch } from './repeat.js';
import { writtenRepeats } from './written-repeats.js';

export type { Stretch };

type Music = Pick<Report, 'signs' | 'bars' | 'from' | 'to' | 'isExcerpt'>;

/** An excerpt follows only the repeats that it holds whole. It has no doubts, since it lacks the signs around it. */
export function orderOfPlay(music: Music): { stretches: Stretch[]; doubts: Doubt[] } {
  const { from, to, isExcerpt } = music;
  const signs = music.signs.toSorted((one, other) => one.at - other.at);
  const doubts: Doubt[] = [];
  const repeats = withDrawnRepeats(writtenRepeats(signs, doubts), signs, doubts);
  const jumps = jumpsIn({ ...music, signs }, repeats, doubts);
  const whole = [...repeats, ...jumps].filter((repeat) => repeat.from >= from && repeat.to <= to);
  return { stretches: followRepeats(whole, from, to), doubts: isExcerpt ? [] : doubts };
}

// Finds the way around a timeline: from a point on a page, and between times and positions in the music.
import type { PagePoint } from './sound.js';
import type { Head, Timeline } from './timeline.js';

/** A position in the music. Unlike a time, it still holds after the score has been edited. */
export interface MusicPosition {
  movement: number;
  moment: number;
  /** How many times a repeat has played this moment before. */
  pass: number;
  secondsAfter: number;
}

/** Systems are wide and close together, so a step up or down leads further in the music than one to the side. */
const VERTICAL_WEIGHT = 3;

/** The note head or rest that is nearest to a point of a page, when it first sounds. */
export function headNear({ heads, rests }: Timeline, { page, x, y }: PagePoint): Head | undefined {
  let nearest: Head | undefined;
  let shortest = Infinity;
  for (const head of [...heads, ...rests]) {
    if (head.point?.page !== page) continue;
    const distance = Math.hypot(head.point.x - x, VERTICAL_WEIGHT * (head.point.y - y));
    if (distance >= shortest) continue;
    nearest = head;
    shortest = distance;
  }
  return nearest;
}

export function positionAt({ heads }: Timeline, time: number): MusicPosition | undefined {
  const head = heads.findLast(({ start }) => start <= time);
  if (!head) return undefined;
  const { movement, moment, start } = head;
  return { movement, moment, pass: timesOf(heads, head).indexOf(start), secondsAfter: time - start };
}

/** If no note starts at the position any more, it is the time of the note before. */
export function timeAt({ heads }: Timeline, position: MusicPosition): number | undefined {
  const { movement } = position;
  const moment = heads
    .filter((head) => head.movement === movement && head.moment <= position.moment)
    .reduce((latest, head) => Math.max(latest, head.moment), -Infinity);
  const times = timesOf(heads, { movement, moment });
  const time = times[position.pass] ?? times.at(-1);
  if (time === undefined) return undefined;
  return moment === position.moment ? time + position.secondsAfter : time;
}

function timesOf(heads: readonly Head[], { movement, moment }: Pick<Head, 'movement' | 'moment'>): number[] {
  const there = heads.filter((head) => head.movement === movement && head.moment === moment);
  return [...new Set(there.map(({ start }) => start))];
}

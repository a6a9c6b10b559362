// Finds times in a timeline from places in the printed score, which outlast a save.
import type { Head, Timeline } from './timeline.js';

type Point = NonNullable<Head['place']>;

export interface Place {
  movement: number;
  moment: number;
  /** How many times a repeat has played this moment before. */
  pass: number;
  secondsAfter: number;
}

/** Systems are wide and close together, so a step up or down leads further in the music than one to the side. */
const VERTICAL_WEIGHT = 3;

/** The note head that is nearest to a point of a page, when it first sounds. */
export function headNear({ heads }: Timeline, { page, x, y }: Point): Head | undefined {
  let nearest: Head | undefined;
  let shortest = Infinity;
  for (const head of heads) {
    if (head.place?.page !== page) continue;
    const distance = Math.hypot(head.place.x - x, VERTICAL_WEIGHT * (head.place.y - y));
    if (distance >= shortest) continue;
    nearest = head;
    shortest = distance;
  }
  return nearest;
}

export function placeAt({ heads }: Timeline, time: number): Place | undefined {
  const head = heads.findLast(({ start }) => start <= time);
  if (!head) return undefined;
  const { movement, moment, start } = head;
  return { movement, moment, pass: timesOf(heads, head).indexOf(start), secondsAfter: time - start };
}

/** If no note starts at the place any more, it is the time of the note before. */
export function timeAt({ heads }: Timeline, place: Place): number | undefined {
  const { movement } = place;
  const moment = heads
    .filter((head) => head.movement === movement && head.moment <= place.moment)
    .reduce((latest, head) => Math.max(latest, head.moment), -Infinity);
  const times = timesOf(heads, { movement, moment });
  const time = times[place.pass] ?? times.at(-1);
  if (time === undefined) return undefined;
  return moment === place.moment ? time + place.secondsAfter : time;
}

function timesOf(heads: readonly Head[], { movement, moment }: Pick<Head, 'movement' | 'moment'>): number[] {
  const there = heads.filter((head) => head.movement === movement && head.moment === moment);
  return [...new Set(there.map(({ start }) => start))];
}

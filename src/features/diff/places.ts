// Joins the changes into places, and words those.
import { groupBy } from '../../music/lists.js';
import type { Change, Place } from './compare/change.js';

type Joined = Place & Pick<Change, 'whole'>;

const MOST_RANGES = 8;

/** Neighbouring bars of one staff become one place. */
export function joinChanges(changes: readonly Change[]): Joined[] {
  const groups = groupBy(changes, ({ movement, staff, bars, whole }) =>
    JSON.stringify([movement, staff, !bars, whole]),
  );
  return [...groups.values()].flatMap((group) => {
    const joined: Joined[] = [];
    for (const { movement, staff, bars, whole } of group) {
      const last = joined.at(-1);
      if (last?.bars && bars && bars[0] >= last.bars[0] && bars[0] <= last.bars[1] + 1) {
        last.bars[1] = Math.max(last.bars[1], bars[1]);
      } else if (!last || bars) {
        joined.push({ movement, staff, bars: bars && [...bars], whole });
      }
    }
    return joined;
  });
}

/** As in "Violin I: bar 34; Bassoon: bars 12, 167-174". A score's only movement or part needs no name. */
export function describePlaces(places: readonly Joined[], hasMovements: boolean, hasParts: boolean): string {
  const byMovement = groupBy(places, ({ movement }) => (hasMovements ? movement : null));
  const texts = [...byMovement].map(([movement, inMovement]) => {
    const byStaff = groupBy(inMovement, ({ staff }) => (hasParts ? staff : null));
    const staves = [...byStaff].map(([staff, own]) => (staff ? `${staff}: ` : '') + describeBars(own));
    return (movement ? `movement ${movement}, ` : '') + staves.join('; ');
  });
  return texts.join('; ');
}

function describeBars(places: readonly Joined[]): string {
  const byKind = groupBy(places, ({ bars, whole }) => `${!bars} ${whole}`);
  return [...byKind.values()].map(describeAlike).join(', ');
}

function describeAlike(places: readonly Joined[]): string {
  const { whole } = places[0] as Joined;
  const ranges = places.flatMap(({ bars }) => (bars ? [bars] : [])).sort(([one], [other]) => one - other);
  if (ranges.length === 0) return whole ? `music ${whole}` : 'text';
  const texts = [...new Set(ranges.map(([first, last]) => (first === last ? `${first}` : `${first}-${last}`)))];
  const more = texts.length > MOST_RANGES ? ' and more' : '';
  const list = texts.slice(0, MOST_RANGES).join(', ') + more;
  const bars = list === '0' ? 'the upbeat' : `${/^\d+$/.test(list) ? 'bar' : 'bars'} ${list}`;
  if (whole === 'removed') return `music removed at ${bars}`;
  return whole ? `${bars} added` : bars;
}

// Pairs the movements, then the staves, then the bars, so that whatever was inserted is one change.
import { groupBy } from '../../../music/lists.js';
import type { Difference } from '../../../system/differences.js';
import type { Movement, Sign, Staff } from '../signs/movement.js';
import { allDifferences } from './all-differences.js';
import { type Change, OUTSIDE_MUSIC } from './change.js';
import { overlap, type Pair, pairUp } from './pair-up.js';

/** Two items in the same position are paired even if they have nothing in common. */
const LEAST_LIKENESS = 0.01;
const LIKENESS_OF_NAME = 0.3;
/** Beyond this many possible pairs, a rewritten passage is compared bar by bar from its start. */
const MOST_PAIRS_OF_BARS = 250_000;

const keyOfBar = (signs: readonly Sign[] = []): string => signs.map(({ key }) => key).join('\n');
const boxesOf = (signs: readonly Sign[]) => signs.flatMap(({ boxes }) => boxes);
const signsOf = (staves: readonly Staff[] = []): Sign[] => staves.flatMap(({ bars }) => bars.flat());

/** The movements of `after` are numbered from `firstNumber`. */
export function compareMusic(before: readonly Movement[], after: readonly Movement[], firstNumber: number): Change[] {
  const contents = new Map([...before, ...after].map((movement) => [movement, barsIn(movement.staves)]));
  const likeness = (old: Movement, now: Movement): number =>
    LEAST_LIKENESS + overlap(contents.get(old) as Set<string>, contents.get(now) as Set<string>);
  let number = firstNumber - 1;
  return pairUp(before, after, likeness).flatMap(([old, now]): Change[] => {
    if (now) number++;
    if (old && now) return compareMovements(old, now).map((change) => ({ ...change, movement: number }));
    const change = wholeChange(signsOf(old?.staves), signsOf(now?.staves), now ? 'added' : 'removed');
    return [{ ...change, movement: now ? number : null, bars: now ? barsOfWhole(now) : null }];
  });
}

const barsIn = (staves: readonly Staff[]): Set<string> => new Set(staves.flatMap(({ bars }) => bars.map(keyOfBar)));
const barsOfWhole = ({ bars }: Movement): Change['bars'] => [bars[0]?.[0] ?? 1, bars.at(-1)?.[1] ?? 1];

function wholeChange(removed: readonly Sign[], added: readonly Sign[], whole: Change['whole']): Change {
  return { ...OUTSIDE_MUSIC, whole, removed: boxesOf(removed), added: boxesOf(added), pages: [undefined, undefined] };
}

function compareMovements(before: Movement, after: Movement): Change[] {
  const staves = pairStaves(before.staves, after.staves);
  const paired = staves.filter((pair): pair is [Staff, Staff] => pair.every(Boolean));
  const wholeStaves = staves.flatMap(([old, now]): Change[] => {
    if (old && now) return [];
    const change = wholeChange(signsOf(old && [old]), signsOf(now && [now]), now ? 'added' : 'removed');
    const pages: Change['pages'] = [pageOf(before, 0), pageOf(after, 0)];
    return [{ ...change, staff: (now ?? old)?.name ?? null, bars: barsWithSigns(now, after), pages }];
  });

  const parts = new Set(after.staves.flatMap(({ name }) => name ?? []));
  const [onlyPart = null] = parts.size === 1 ? parts : [];
  const next = { old: 0, now: 0 };
  const inBars = pairBars(paired, before.bars.length, after.bars.length).flatMap(([old, now]): Change[] => {
    // A removed bar is reported at the one that stands in its place today.
    const bars = after.bars[now ?? next.now] ?? after.bars.at(-1) ?? null;
    const pages: Change['pages'] = [pageOf(before, old ?? next.old), pageOf(after, now ?? next.now)];
    if (old !== undefined) next.old++;
    if (now !== undefined) next.now++;
    if (old !== undefined && now !== undefined) {
      const changes = paired.flatMap(([one, other]) => compareBars(one.bars[old] ?? [], other.bars[now] ?? [], other));
      return changes.map((change) => ({ ...change, bars, pages }));
    }
    const removed = paired.flatMap(([staff]) => staff.bars[old ?? -1] ?? []);
    const added = paired.flatMap(([, staff]) => staff.bars[now ?? -1] ?? []);
    return [{ ...wholeChange(removed, added, now === undefined ? 'removed' : 'added'), staff: onlyPart, bars, pages }];
  });
  return [...wholeStaves, ...inBars];
}

function barsWithSigns(staff: Staff | undefined, movement: Movement): Change['bars'] {
  const bars = movement.bars.filter((_, index) => (staff?.bars[index]?.length ?? 1) > 0);
  return barsOfWhole(bars.length > 0 ? { ...movement, bars } : movement);
}

function pageOf({ staves, bars }: Movement, index: number): number | undefined {
  const signs = staves.flatMap((staff) => staff.bars[Math.min(index, bars.length - 1)] ?? []);
  return signs.find(({ boxes }) => boxes.length === 1)?.boxes[0]?.[0];
}

function pairStaves(before: readonly Staff[], after: readonly Staff[]): Pair<Staff>[] {
  const contents = new Map([...before, ...after].map((staff) => [staff, barsIn([staff])]));
  return pairUp(before, after, (old, now) => {
    if (old.type !== now.type) return 0;
    const ofName = old.name === now.name ? LIKENESS_OF_NAME : 0;
    return LEAST_LIKENESS + ofName + overlap(contents.get(old) as Set<string>, contents.get(now) as Set<string>);
  });
}

/** Pairs the indexes of the bars, through all the staves at once. */
function pairBars(staves: readonly [Staff, Staff][], oldCount: number, newCount: number): Pair<number>[] {
  const range = (start: number, count: number): number[] => Array.from({ length: count }, (_, index) => start + index);
  const keysOf = (side: 0 | 1, index: number): string[] =>
    staves.flatMap((pair, staff) => pair[side].bars[index]?.map(({ key }) => `${staff} ${key}`) ?? []);
  const before = range(0, oldCount).map((index) => keysOf(0, index).join());
  const after = range(0, newCount).map((index) => keysOf(1, index).join());

  function pairsIn({ oldStart, oldCount, newStart, newCount }: Difference): Pair<number>[] {
    const [olds, nows] = [range(oldStart, oldCount), range(newStart, newCount)];
    if (oldCount * newCount > MOST_PAIRS_OF_BARS) {
      return range(0, Math.max(oldCount, newCount)).map((index) => [olds[index], nows[index]]);
    }
    const oldSigns = new Map(olds.map((index) => [index, new Set(keysOf(0, index))]));
    const newSigns = new Map(nows.map((index) => [index, new Set(keysOf(1, index))]));
    // Music repeats itself, so a pair must gain much before bars are shifted for it.
    return pairUp(
      olds,
      nows,
      (old, now) => 1 + overlap(oldSigns.get(old) as Set<string>, newSigns.get(now) as Set<string>),
    );
  }

  const pairs: Pair<number>[] = [];
  let [old, now] = [0, 0];
  for (const difference of allDifferences(before, after)) {
    while (old < difference.oldStart) pairs.push([old++, now++]);
    pairs.push(...pairsIn(difference));
    old += difference.oldCount;
    now += difference.newCount;
  }
  while (old < oldCount) pairs.push([old++, now++]);
  return pairs;
}

/** One change for each part that reads a sign which differs. */
function compareBars(before: readonly Sign[], after: readonly Sign[], staff: Staff): Change[] {
  const all = [
    ...without(before, after).map((sign) => ({ sign, isAdded: false })),
    ...without(after, before).map((sign) => ({ sign, isAdded: true })),
  ];
  const causes = all.filter(({ sign }) => !sign.followsNotes);
  // An old sign's part may have another name today.
  const names = new Set([staff.name, ...after.map(({ part }) => part)]);
  const byPart = groupBy(causes.length > 0 ? causes : all, ({ sign }) =>
    names.has(sign.part) ? sign.part : staff.name,
  );
  return [...byPart].map(([part = null, signs]) => {
    const side = (isNew: boolean): Sign[] => signs.flatMap(({ sign, isAdded }) => (isAdded === isNew ? sign : []));
    return { ...wholeChange(side(false), side(true), undefined), staff: part };
  });
}

/** Equal signs are counted, since two voices may have the same note. */
function without(signs: readonly Sign[], others: readonly Sign[]): Sign[] {
  const unused = groupBy(others, ({ key }) => key);
  return signs.filter(({ key }) => unused.get(key)?.pop() === undefined);
}

/** An old item and its new form. One that was removed or added stands alone. */
export type Pair<Item> = [before: Item | undefined, after: Item | undefined];

/**
 * Pairs two lists in their order, so that the pairs are as alike as they can be. `likeness` is positive for two items
 * that may be paired.
 */
export function pairUp<Item>(
  before: readonly Item[],
  after: readonly Item[],
  likeness: (old: Item, now: Item) => number,
): Pair<Item>[] {
  // `best(old, now)` is the highest total likeness of the items from those indexes on.
  const width = after.length + 1;
  const totals = new Float64Array((before.length + 1) * width);
  const best = (old: number, now: number): number => totals[old * width + now] ?? 0;
  const isPaired = new Uint8Array(totals.length);
  for (let old = before.length - 1; old >= 0; old--) {
    for (let now = after.length - 1; now >= 0; now--) {
      const gain = likeness(before[old] as Item, after[now] as Item);
      const [paired, skipped] = [gain + best(old + 1, now + 1), Math.max(best(old + 1, now), best(old, now + 1))];
      isPaired[old * width + now] = Number(gain > 0 && paired >= skipped);
      totals[old * width + now] = Math.max(paired, skipped);
    }
  }

  const pairs: Pair<Item>[] = [];
  for (let old = 0, now = 0; old < before.length || now < after.length; ) {
    const isRemoved = now === after.length || (old < before.length && best(old + 1, now) >= best(old, now + 1));
    if (isPaired[old * width + now]) pairs.push([before[old++], after[now++]]);
    else if (isRemoved) pairs.push([before[old++], undefined]);
    else pairs.push([undefined, after[now++]]);
  }
  return pairs;
}

/** The share of their members that two sets have in common, from 0 to 1. */
export function overlap(one: ReadonlySet<string>, other: ReadonlySet<string>): number {
  let common = 0;
  for (const member of one) if (other.has(member)) common++;
  return (2 * common) / (one.size + other.size || 1);
}

// A diff that can replace an item. The usual diff only deletes and inserts, and music repeats itself so much that
// it takes "c d e f" to "c e e f" for a deleted d and a new e after the old one.

/** Replacing an item costs 1. Inserting or deleting one costs more, since it moves all that follows. */
const GAP_COST = 2;
/** The search gives up beyond this: it would be slow, and a rewritten file has no place worth showing. */
const MAX_COST = 1000;

/** Consecutive items that were replaced by others. Either count may be 0. */
export interface Difference {
  oldStart: number;
  oldCount: number;
  newStart: number;
  newCount: number;
}

/** The cheapest way through the start of both lists. */
interface Path {
  oldEnd: number;
  newEnd: number;
  /** Its last step, after which the items were equal up to the ends. */
  step?: Difference;
  previous?: Path;
}

const STEPS = [
  { cost: 1, oldCount: 1, newCount: 1 },
  { cost: GAP_COST, oldCount: 1, newCount: 0 },
  { cost: GAP_COST, oldCount: 0, newCount: 1 },
];

/** Where two lists differ, in order. There is no result if they differ too much. */
export function differences(before: readonly string[], after: readonly string[]): Difference[] {
  function skipEqual(path: Path): Path {
    while (path.oldEnd < before.length && before[path.oldEnd] === after[path.newEnd]) {
      path.oldEnd++;
      path.newEnd++;
    }
    return path;
  }

  const first = skipEqual({ oldEnd: 0, newEnd: 0 });
  const gap = onlyGap(before, after, first.oldEnd);
  if (gap) return [gap];

  // For each of the last costs, the paths that get furthest, by how far the new list is ahead of the old one.
  const pathsByCost = [new Map([[0, first]])];
  for (let total = 1; total <= MAX_COST; total++) {
    const candidate = pathsByCost.at(-1)?.get(after.length - before.length);
    if (candidate?.oldEnd === before.length) return joinedSteps(candidate);

    const paths = new Map<number, Path>();
    for (const { cost, oldCount, newCount } of STEPS) {
      for (const previous of pathsByCost.at(-cost)?.values() ?? []) {
        const oldEnd = previous.oldEnd + oldCount;
        const newEnd = previous.newEnd + newCount;
        const isFurthest = oldEnd > (paths.get(newEnd - oldEnd)?.oldEnd ?? -1);
        if (!isFurthest || oldEnd > before.length || newEnd > after.length) continue;
        const step = { oldStart: previous.oldEnd, oldCount, newStart: previous.newEnd, newCount };
        paths.set(newEnd - oldEnd, skipEqual({ oldEnd, newEnd, step, previous }));
      }
    }
    pathsByCost.push(paths);
    if (pathsByCost.length > GAP_COST) pathsByCost.shift();
  }
  return [];
}

/** The insertion or deletion at `start`, if that is all that differs. It needs no search, so it may have any length. */
function onlyGap(before: readonly string[], after: readonly string[], start: number): Difference | undefined {
  const oldCount = Math.max(0, before.length - after.length);
  const newCount = Math.max(0, after.length - before.length);
  const isRestEqual = before.slice(start + oldCount).every((item, index) => item === after[start + newCount + index]);
  return oldCount !== newCount && isRestEqual ? { oldStart: start, oldCount, newStart: start, newCount } : undefined;
}

/** A path's steps from the first to the last, with neighbours joined. */
function joinedSteps(last: Path): Difference[] {
  const joined: Difference[] = [];
  for (let path: Path | undefined = last; path?.step; path = path.previous) {
    const { step } = path;
    const next = joined.at(-1);
    if (next?.oldStart === step.oldStart + step.oldCount) {
      joined.pop();
      joined.push({ ...step, oldCount: step.oldCount + next.oldCount, newCount: step.newCount + next.newCount });
    } else {
      joined.push(step);
    }
  }
  return joined.reverse();
}

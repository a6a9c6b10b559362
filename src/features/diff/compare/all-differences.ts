import { isDeepStrictEqual } from 'node:util';
import { type Difference, differences } from '../../../system/differences.js';

/** `differences` gives up on lists that differ too much. Here, the whole of such a list counts as replaced. */
export function allDifferences(before: readonly string[], after: readonly string[]): Difference[] {
  const found = differences(before, after);
  if (found.length > 0 || isDeepStrictEqual(before, after)) return found;
  return [{ oldStart: 0, oldCount: before.length, newStart: 0, newCount: after.length }];
}

import type { Passage } from '../lilypond/index.js';
import { shown } from '../system/disk/paths.js';
import { failure, type Result } from './result.js';
import type { Listener } from './schedule.js';

/** A score may lack the bars or the line that are wanted. Only if all do is that a failure, and they say what they have. */
export function withAbsentPassages(
  results: readonly Result[],
  wanted: Passage | undefined,
  listener: Listener,
): readonly Result[] {
  const engravings = results.filter(({ job, status }) => job.kind === 'engraving' && status !== 'left-out');
  if (!engravings.every(({ status }) => status === 'no-passage')) return results;
  return results.map((result) => {
    if (result.status !== 'no-passage') return result;
    const message = `${whatIsAbsent(wanted)}: ${result.excerpt?.description}`;
    const failed = { ...failure(result.job, { message }), seconds: result.seconds, printed: result.printed };
    listener.finished(failed);
    return failed;
  });
}

function whatIsAbsent({ places: [place] = [], movement, numbers }: Passage = {}): string {
  if (place) return `no bar of this score is written on ${shown(place[0])}:${place[1]}`;
  if (!numbers) return 'this file has no bars';
  const [from, to] = numbers;
  return `${movement ? `there is no movement ${movement} with` : 'no movement has'} ${from === to ? `bar ${from}` : `bars ${from}-${to}`}`;
}

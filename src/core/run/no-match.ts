import type { Passage } from '../../lilypond/index.js';
import { shown } from '../../system/disk/paths.js';
import { failure, type Result } from './result.js';
import type { Listener } from './schedule.js';

/** If no score has the wanted bars or line, they all fail, and each says which bars it has. One score may lack them. */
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
  const bars = from === to ? `bar ${from}` : `bars ${from}-${to}`;
  return movement ? `there is no movement ${movement} with ${bars}` : `no movement has ${bars}`;
}

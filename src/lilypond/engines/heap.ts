import { hasKnownCollector } from '../installations/versions.js';
import type { Score } from '../invocation/score.js';

/** Until garbage-collector.scm starts it. */
const COLLECTOR_OFF = { GC_DONT_GC: '1', MKLY_COLLECTOR: 'off' };
const MEGABYTE = 2 ** 20;
/** LilyPond's own start is 40 MB, and it spends up to a quarter of its time collecting garbage in that. */
const [SMALLEST, SMALLEST_TO_PAUSE, LARGEST] = [64, 512, 2048];
/** Garbage that waits in the heap holds on to memory outside it too, and other programs need some. */
const SHARE_OF_FREE_MEMORY = 1 / 4;

/** The variables that give LilyPond a large heap from the start. Only the part that a score fills takes memory. */
export function largeHeap({ lilypond }: Score, concurrency: number): Record<string, string> {
  // This figure respects a container's limit.
  const share = (process.availableMemory() * SHARE_OF_FREE_MEMORY) / concurrency;
  const megabytes = Math.min(LARGEST, Math.floor(share / MEGABYTE));
  const isUsersOwn = Object.keys(process.env).some((name) => name.startsWith('GC_'));
  if (megabytes < SMALLEST || isUsersOwn || !hasKnownCollector(lilypond.version)) return {};
  const heap = { ...COLLECTOR_OFF, GC_INITIAL_HEAP_SIZE: `${megabytes}M`, GC_USE_ENTIRE_HEAP: '1' };
  return megabytes < SMALLEST_TO_PAUSE ? heap : { ...heap, GC_MAXIMUM_HEAP_SIZE: `${2 * megabytes}M` };
}

import { totalmem } from 'node:os';
import { compareVersions, hasKnownCollector } from '../installations/versions.js';
import type { Score } from '../invocation/score.js';

/** LilyPond starts with the collector off. garbage-collector.scm turns it on. */
const COLLECTOR_OFF = { GC_DONT_GC: '1', MKLY_COLLECTOR: 'off' };
const MEGABYTE = 2 ** 20;
/** LilyPond's default heap is 40 MB, with which it spends up to a quarter of its time collecting garbage. */
const MIN_HEAP_MB = 64;
const MAX_HEAP_MB = 2048;
/** With a heap of this size, the collector may stay off during a short score. */
const MIN_HEAP_TO_PAUSE_MB = 512;
/** A paused collector needs a limit, in case a score that looks short is not. */
const MAX_GROWTH = 2;
/** Garbage that waits in the heap holds on to memory outside it too, and other programs need some. */
const SHARE_OF_FREE_MEMORY = 1 / 4;
/** A cautious guess at how much of a Mac's memory is free, or holds only a cache. */
const AVAILABLE_SHARE_ON_MAC = 1 / 4;

function availableMemory(): number {
  // This figure respects a container's limit.
  const reported = process.availableMemory();
  // Before libuv 1.52, it counts only the free pages of macOS, which fills nearly all of them with caches.
  const isTooLow = process.platform === 'darwin' && compareVersions(process.versions.uv, '1.52') < 0;
  return isTooLow ? Math.max(reported, totalmem() * AVAILABLE_SHARE_ON_MAC) : reported;
}

/** The variables that give LilyPond a large heap from the start. Only the part that a score fills takes memory. */
export function largeHeap({ lilypond }: Score, concurrency: number): Record<string, string> {
  const share = (availableMemory() * SHARE_OF_FREE_MEMORY) / concurrency;
  const megabytes = Math.min(MAX_HEAP_MB, Math.floor(share / MEGABYTE));
  const userTunesCollector = Object.keys(process.env).some((name) => name.startsWith('GC_'));
  if (megabytes < MIN_HEAP_MB || userTunesCollector || !hasKnownCollector(lilypond.version)) return {};
  const heap = { ...COLLECTOR_OFF, GC_INITIAL_HEAP_SIZE: `${megabytes}M`, GC_USE_ENTIRE_HEAP: '1' };
  if (megabytes < MIN_HEAP_TO_PAUSE_MB) return heap;
  // garbage-collector.scm pauses the collector only if this variable is set.
  return { ...heap, GC_MAXIMUM_HEAP_SIZE: `${MAX_GROWTH * megabytes}M` };
}

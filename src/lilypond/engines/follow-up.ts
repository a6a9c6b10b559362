import { join } from 'node:path';
import { entriesOf } from '../../system/disk/listing.js';
import { bytesOf } from '../../system/disk/paths.js';
import { removeScratch } from '../../system/disk/scratch.js';

/** Nothing waits for a follow-up, so one that loops would never be noticed. */
const TIME_LIMIT_MS = 120_000;

/** What a follow-up wrote, by file name. If it failed or was stopped, files may be missing or cut short. */
export type FollowUpFiles = Map<string, Buffer>;

const running = new Map<Promise<FollowUpFiles>, () => void>();

/**
 * Tracks the work that follow-up.scm does once a score is done. `ended` settles when that work is over, and `stop`
 * ends it early. The result never rejects.
 */
export function trackFollowUp(folder: string, ended: Promise<unknown>, stop: () => void): Promise<FollowUpFiles> {
  const limit = setTimeout(stop, TIME_LIMIT_MS);
  const collect = (): FollowUpFiles => {
    clearTimeout(limit);
    running.delete(files);
    const written = new Map(entriesOf(folder).map(({ name }) => [name, bytesOf(join(folder, name))]));
    removeScratch(folder);
    return written;
  };
  const files = ended.then(collect, collect);
  running.set(files, stop);
  return files;
}

export async function stopFollowUps(): Promise<void> {
  for (const stop of running.values()) stop();
  await Promise.all(running.keys());
}

import { basename } from 'node:path';
import type { Result } from '../../build/result.js';
import type { Job } from '../../plan/job.js';
import { isSource, statOf } from '../../system/disk/paths.js';
import type { ClassifiedSave } from './save-filter.js';

/** One run of a job, finished or under way. */
export interface Work {
  job: Job;
  began: number;
  cancel: AbortController;
  done: Promise<Result>;
  result?: Result;
  /** Until LilyPond has told us, what the job read last time and what its text suggests. */
  reads: Set<string>;
  /** What was saved while it ran, before anyone knew whether it reads that. */
  savedMeanwhile: Set<string>;
}

/** Whether a job has to run again because of a save. */
export function isStaleAfter(work: Work, { file, origin, isRules, isNew, isRead }: ClassifiedSave): boolean {
  if (isRules) return true;
  // A command may have written the file, so only the jobs that read an older version of it run again.
  if (origin !== 'user') return changedSinceStart(work, file);
  if (isNew && mayHide(work, file)) return true;
  return mayDependOn(work, file, isRead);
}

/** In doubt, yes. `isRead` says whether any engraving is known to read the file. */
export function mayDependOn({ job, reads, result }: Work, file: string, isRead: boolean): boolean {
  // Nothing says who uses a font or an image.
  if (reads.has(file) || (!isRead && !isSource(file))) return true;
  // Nor what a command reads, or an engraving that has not told yet.
  return job.kind === 'engraving' && result ? !result.reads?.areAll : !isRead;
}

/** A new file may be found before one of the same name, further along the search path. */
export function mayHide({ reads }: Work, file: string): boolean {
  return [...reads].some((read) => basename(read) === basename(file));
}

export function changedSinceStart({ began, reads, savedMeanwhile }: Work, file: string): boolean {
  if (!reads.has(file)) return false;
  if (savedMeanwhile.has(file)) return true;
  const changed = statOf(file)?.ctimeMs ?? 0;
  // A time in the future is a wrong clock, not a save.
  return changed > began + 1 && changed <= Date.now();
}

export const changedInputs = (work: Work): string[] => [...work.reads].filter((file) => changedSinceStart(work, file));

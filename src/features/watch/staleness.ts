import { basename } from 'node:path';
import { isCommand, type Job } from '../../core/plan/job.js';
import type { Result } from '../../core/run/result.js';
import { isSource, statOf } from '../../system/disk/paths.js';
import type { ClassifiedSave } from './saves/save-filter.js';

/** One run of a job, finished or running. */
export interface Work {
  job: Job;
  /** In milliseconds, from `Date.now()`. */
  began: number;
  cancel: AbortController;
  done: Promise<Result>;
  /** Absent while it runs. */
  result?: Result;
  /** The files it read. While it runs, this is a guess from its includes and its last run. */
  reads: Set<string>;
  /** The files saved while it ran, which may turn out to be among its reads. */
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

/** True if that is unknown. `isRead` says whether any engraving is known to read the file. */
export function mayDependOn({ job, reads, result }: Work, file: string, isRead: boolean): boolean {
  if (reads.has(file)) return true;
  // LilyPond does not report the fonts and images that it uses, so any job may need such a file.
  if (!isRead && !isSource(file)) return true;
  if (result && !isCommand(job)) return !result.reads?.areAll;
  // The reads of a command or a running engraving are unknown. It may need any source that no engraving reads.
  return !isRead;
}

/** Whether a new file may be found in place of one with the same name, later in the search path. */
export function mayHide({ reads }: Work, file: string): boolean {
  return [...reads].some((read) => basename(read) === basename(file));
}

/** Whether the job reads this file, and may have read it before its last change. */
export function changedSinceStart({ began, reads, savedMeanwhile }: Work, file: string): boolean {
  if (!reads.has(file)) return false;
  if (savedMeanwhile.has(file)) return true;
  const changedAt = statOf(file)?.ctimeMs ?? 0;
  // `began` is rounded down to a whole millisecond, and a file's time is not.
  const isAfterStart = changedAt > began + 1;
  const isClockWrong = changedAt > Date.now();
  return isAfterStart && !isClockWrong;
}

export const changedInputs = (work: Work): string[] => [...work.reads].filter((file) => changedSinceStart(work, file));

// Decides what must run again. A job runs if it has no kept work, and work is kept until `whyStale` gives a reason.
import { basename } from 'node:path';
import { isCommand, type Job } from '../../core/plan/job.js';
import { outputsOf, type Result } from '../../core/run/result.js';
import { isSource } from '../../system/disk/paths.js';
import type { ClassifiedSave } from './saves/save-filter.js';

/** One run of a job, finished or running. */
export interface Work {
  job: Job;
  /** In milliseconds, from `Date.now()`. */
  began: number;
  /** Absent while it runs. */
  result?: Result;
  /** The files it read. While it runs, this is a guess from its includes and its last run. */
  reads: Set<string>;
  /** The files saved while it ran, which may turn out to be among its reads. */
  savedMeanwhile: Set<string>;
}

/** The moments at which work can become stale. */
export type Occasion =
  | { name: 'save'; save: ClassifiedSave }
  | { name: 'newBranch' }
  | { name: 'planFailed' }
  /** A build of these jobs is about to start. `hasOtherJobs` compares them with those of the last build. */
  | { name: 'newBuild'; jobIds: ReadonlySet<string>; hasOtherJobs: boolean }
  /** A job is about to run, and to write its outputs anew. */
  | { name: 'jobStarts'; job: Job; rerunCommands: boolean }
  /** A build has come to finished work, and is about to use its result. */
  | { name: 'reuse' };

export type Reason =
  | 'the rules changed'
  | 'the branch changed'
  | 'a file that it reads changed'
  | 'a new file may hide one that it reads'
  | 'it may use the file as a font or an image'
  | 'not all of its reads are known'
  | 'it is no longer planned'
  | 'it must wait for the earlier stages'
  | 'the jobs before the command changed'
  | 'a job that it uses runs again'
  | 'a job before the command runs again'
  | 'an output is missing';

/** All that these decisions need to know of the disk. */
export interface Disk {
  isFile(file: string): boolean;
  /** In milliseconds, or 0 if there is no such file. */
  changedAt(file: string): number;
  now(): number;
  /** Whether a score wrote the file through its own Scheme, and nothing has changed it since. */
  isAsScoreLeftIt(file: string): boolean;
}

/** Why the work cannot be kept, or undefined if it can. */
export function whyStale(work: Work, occasion: Occasion, disk: Disk): Reason | undefined {
  switch (occasion.name) {
    case 'save':
      return afterSave(work, occasion.save, disk);
    case 'newBranch':
      return 'the branch changed';
    case 'planFailed':
      // Finished work stays, for the plan that follows the fix.
      return work.result ? undefined : 'it is no longer planned';
    case 'newBuild':
      return beforeBuild(work, occasion.jobIds, occasion.hasOtherJobs);
    case 'jobStarts':
      return beforeOtherJob(work, occasion.job, occasion.rerunCommands);
    case 'reuse':
      return beforeReuse(work, disk);
  }
}

function afterSave(work: Work, save: ClassifiedSave, disk: Disk): Reason | undefined {
  const { file } = save;
  if (save.isRules) return 'the rules changed';
  if (save.origin !== 'user') {
    // A command may have written the file, so only the jobs that read an older version of it run again.
    // A command that deletes its own temporary include has changed it twice, so a first change is the user's.
    const isDeleted = save.origin === 'unsure' && !disk.isFile(file);
    const hasChanged = isDeleted || changedSinceStart(work, file, disk);
    return work.reads.has(file) && hasChanged ? 'a file that it reads changed' : undefined;
  }
  if (work.reads.has(file)) return 'a file that it reads changed';
  // The new file may come earlier in the search path.
  if (save.isNew && readsSameName(work, file)) return 'a new file may hide one that it reads';
  // LilyPond does not report the fonts and images that it uses.
  if (!save.isRead && !isSource(file)) return 'it may use the file as a font or an image';
  if (mayReadUnreported(work, save)) return 'not all of its reads are known';
  return undefined;
}

function beforeBuild({ job, result }: Work, jobIds: ReadonlySet<string>, hasOtherJobs: boolean): Reason | undefined {
  if (!jobIds.has(job.id)) return 'it is no longer planned';
  if (job.stage === 0) return undefined;
  if (!result) return 'it must wait for the earlier stages';
  // A command may use the outputs of all the jobs before it.
  if (hasOtherJobs && isCommand(job)) return 'the jobs before the command changed';
  return undefined;
}

function beforeOtherJob({ job }: Work, starting: Job, rerunCommands: boolean): Reason | undefined {
  if (job.stage <= starting.stage) return undefined;
  if (job.kind === 'feature' && job.uses.includes(starting.id)) return 'a job that it uses runs again';
  if (rerunCommands && isCommand(job)) return 'a job before the command runs again';
  return undefined;
}

/** An earlier command may just have rewritten a source, and anyone may have deleted an output. */
function beforeReuse(work: Work, disk: Disk): Reason | undefined {
  if (changedReads(work, disk).length > 0) return 'a file that it reads changed';
  const outputs = work.result?.status === 'failed' ? work.result.salvaged : outputsOf(work.result);
  if (outputs.some((file) => !disk.isFile(file))) return 'an output is missing';
  return undefined;
}

/** The files of which the work may have read an older version. What a score wrote itself does not count. */
export function changedReads(work: Work, disk: Disk): string[] {
  return [...work.reads].filter((file) => changedSinceStart(work, file, disk) && !disk.isAsScoreLeftIt(file));
}

function changedSinceStart({ began, savedMeanwhile }: Work, file: string, disk: Disk): boolean {
  if (savedMeanwhile.has(file)) return true;
  const changedAt = disk.changedAt(file);
  // `began` is rounded down to a whole millisecond, and a file's time is not.
  const isAfterStart = changedAt > began + 1;
  const isClockWrong = changedAt > disk.now();
  return isAfterStart && !isClockWrong;
}

function readsSameName({ reads }: Work, file: string): boolean {
  return [...reads].some((read) => basename(read) === basename(file));
}

/** Whether the work may read a saved file that is not among its `reads`. */
function mayReadUnreported({ job, result }: Work, save: ClassifiedSave): boolean {
  // A command or a running job has reported nothing. It may need any source that no engraving reads.
  if (isCommand(job) || !result) return !save.isRead;
  return !result.reads?.areAll;
}

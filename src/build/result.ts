import type { Excerpt } from '../lilypond/verdict/excerpt.js';
import type { Job } from '../plan/job.js';
import type { Diagnostic } from '../system/diagnostics.js';

export interface Result {
  job: Job;
  status: 'ok' | 'failed' | 'skipped';
  seconds: number;
  /** The files that entered the output folder. */
  outputs: string[];
  diagnostics: Diagnostic[];
  /** What a score or a parallel command printed. */
  printed?: string;
  /** What the job did, where its outputs do not say. */
  summary?: string;
  excerpt?: Excerpt;
  /** For a file that was tried, and is no score. A `piece` of something else is counted in the closing line. */
  leftOut?: 'piece' | 'quietly';
  /** The files of a failed engraving, in failed/. */
  salvaged?: string[];
  reads?: string[];
  /** Whether no file beyond `reads` can change this result. */
  readsAreAll?: boolean;
  /** True if `--watch` kept it from an earlier build. */
  kept?: boolean;
}

/** What the runner of a job has to say. */
export type Outcome = Pick<Result, 'status'> & Partial<Result>;

export const resultOf = (job: Job, outcome: Outcome): Result => ({
  job,
  seconds: 0,
  outputs: [],
  diagnostics: [],
  ...outcome,
});

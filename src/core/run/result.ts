import type { Verdict } from '../../lilypond/index.js';
import type { Diagnostic } from '../../system/diagnostics.js';
import type { Job } from '../plan/job.js';

/** The outcome of a job. */
export type Result = {
  job: Job;
  seconds: number;
  diagnostics: Diagnostic[];
  /** What a score or a parallel command printed. */
  printed?: string;
  /** What the job did, where its outputs do not say. */
  summary?: string;
  /** What features add to the job's entry in the JSON. */
  json?: Record<string, unknown>;
  reads?: Verdict['reads'];
  /** For a job that keeps its files aside: those files, and what LilyPond reported for its feature. */
  aside?: Pick<Verdict, 'files' | 'followUp' | 'events'>;
  /** How many pages at the end of its PDF must stay last, as a back cover must. */
  closingPageCount?: number;
  /** True if it is the result of an earlier build, and the job did not run again. */
  kept?: boolean;
} & State;

type State =
  | { status: 'ok'; outputs: string[] }
  /** `salvaged` are the pages that it made before it failed. They are in failed/. */
  | { status: 'failed'; salvaged: string[] }
  /** A file that was tried and is no score. A fragment of another score is named in the closing line. */
  | { status: 'left-out'; isFragment: boolean; error?: Diagnostic }
  /** The score lacks what was asked for. That is an error only if every score does. */
  | { status: 'no-match'; reason: string }
  | { status: 'skipped' };

export const resultOf = (job: Job, state: State): Result => ({ job, seconds: 0, diagnostics: [], ...state });

export const success = (job: Job): Result => resultOf(job, { status: 'ok', outputs: [] });
export const skipped = (job: Job): Result => resultOf(job, { status: 'skipped' });

export function failure(job: Job, error: Omit<Diagnostic, 'severity'>): Result {
  return { ...resultOf(job, { status: 'failed', salvaged: [] }), diagnostics: [{ severity: 'error', ...error }] };
}

export const wentWell = ({ status }: Result): boolean => status !== 'failed' && status !== 'skipped';
export const outputsOf = (result?: Result): string[] => (result?.status === 'ok' ? result.outputs : []);

export const fragmentsAmong = (results: readonly Result[]): Job[] =>
  results.flatMap((result) => (result.status === 'left-out' && result.isFragment ? result.job : []));

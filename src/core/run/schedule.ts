import { setMaxListeners } from 'node:events';
import { whileWorking } from '../../system/processes/abort.js';
import { mapConcurrently } from '../../system/processes/concurrency.js';
import { isCommand, type Job } from '../plan/job.js';
import { type Result, skipped } from './result.js';

export interface Listener {
  started(job: Job): void;
  finished(result: Result): void;
}

export interface Schedule {
  concurrency: number;
  failFast?: boolean;
  /** Within a stage, the heaviest job starts first. */
  weight(job: Job): number;
  /** Never rejects, and answers an abort with `skipped`. */
  run(job: Job, abort: AbortSignal): Promise<Result>;
}

/** Runs a plan stage by stage, and returns the results in the plan's order. */
export async function schedule(
  jobs: readonly Job[],
  how: Schedule,
  listener: Listener,
  abort: AbortSignal,
): Promise<Result[]> {
  const results: Result[] = [];
  const stop = new AbortController();
  setMaxListeners(0, stop.signal);
  let firstFailure = { index: Infinity, stage: Infinity };
  // Later stages may need a command's work, so they are skipped if it did not succeed.
  let lastOpenStage = Infinity;

  async function take(job: Job, index: number): Promise<void> {
    const afterFailure = index > firstFailure.index || job.stage > firstFailure.stage;
    const isHeldBack = job.stage > lastOpenStage || (isCommand(job) && afterFailure);
    const skips = stop.signal.aborted || isHeldBack;
    if (!skips) listener.started(job);
    const result = skips ? skipped(job) : await how.run(job, stop.signal);
    if (result.status === 'failed') {
      firstFailure = { index: Math.min(index, firstFailure.index), stage: job.stage };
      if (how.failFast) stop.abort();
    }
    if (isCommand(job) && result.status !== 'ok') lastOpenStage = Math.min(lastOpenStage, job.stage);
    results[index] = result;
    listener.finished(result);
  }

  async function runStages(): Promise<void> {
    for (const stage of stagesOf(jobs)) {
      // Weighing reads the scores, which is wasted if all the jobs start at once.
      const waits = stage.length > how.concurrency && !stop.signal.aborted;
      const weighed = stage.map((entry) => ({ ...entry, weight: waits ? how.weight(entry.job) : 0 }));
      weighed.sort((a, b) => b.weight - a.weight);
      await mapConcurrently(weighed, how.concurrency, ({ job, index }) => take(job, index));
    }
  }

  if (abort.aborted) return jobs.map(skipped);
  await whileWorking(runStages(), abort, () => stop.abort(abort.reason));
  return results;
}

function stagesOf(jobs: readonly Job[]): { job: Job; index: number }[][] {
  const stages: { job: Job; index: number }[][] = [];
  for (const [index, job] of jobs.entries()) {
    stages[job.stage] ??= [];
    stages[job.stage]?.push({ job, index });
  }
  return stages.filter(Boolean);
}

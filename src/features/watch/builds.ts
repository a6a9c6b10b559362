import type { Job } from '../../core/plan/job.js';
import { Report } from '../../core/report/report.js';
import type { Request } from '../../core/request.js';
import { failIfNothingMatched } from '../../core/run/no-match.js';
import type { Result } from '../../core/run/result.js';
import type { Runner } from '../../core/run/runner.js';
import { type Listener, schedule } from '../../core/run/schedule.js';
import { openViewer, scoreAmong } from '../../core/run/viewer.js';
import type { Problem } from '../../system/wording/errors.js';
import { collectGarbage } from './collect-garbage.js';
import { BUILD_CANCELLED, type KeptWork } from './kept-work.js';
import { showPlanError, showWatching, startNewScreen } from './screen.js';
import type { Occasion } from './staleness.js';
import type { WatchListener } from './watch-listener.js';

/** Starts, reports and cancels the builds of a watch, one at a time. */
export class Builds {
  /** The jobs of the last build. Empty before the first, and while a plan's error is shown. */
  #jobs: Job[] = [];
  /** The last build, running or ended. Absent once it is cancelled. */
  #current?: { stop: AbortController; report: Report };
  #hasOpenedViewer = false;

  constructor(
    private readonly flags: Request['flags'],
    private readonly runner: Runner,
    private readonly kept: KeptWork,
    private readonly listener?: WatchListener,
  ) {}

  /** Whether the last build has these jobs, and none of its work has become stale. */
  isUpToDate(jobs: readonly Job[]): boolean {
    return this.#current !== undefined && haveSameIds(jobs, this.#jobs);
  }

  /** Cancels the last build, and forgets the work that a build of `jobs` cannot reuse. */
  async makeWayFor(jobs: readonly Job[]): Promise<void> {
    const jobIds = new Set(jobs.map(({ id }) => id));
    this.cancel();
    this.kept.forgetStale({ name: 'newBuild', jobIds, hasOtherJobs: !haveSameIds(jobs, this.#jobs) });
    await this.kept.waitForCommands();
  }

  /** Returns at once. The build goes on in the background. */
  start(jobs: Job[], rerunCommands: boolean): void {
    const how = this.kept.skippingKeptJobs(this.runner.prepare(jobs), rerunCommands);
    startNewScreen(this.flags, this.listener?.heading);
    const stop = new AbortController();
    const report = new Report(jobs, this.flags);
    this.#jobs = jobs;
    this.#current = { stop, report };
    const listeners = forwardUntil(stop.signal, this.listener ? [report, this.listener] : [report]);
    void schedule(jobs, how, listeners, stop.signal).then(async (results) => {
      if (stop.signal.aborted) return;
      report.summarise(failIfNothingMatched(results, listeners));
      this.#reportIdle();
      await this.#openViewerOnce(results);
    });
  }

  /** Stops the unfinished engravings, and shows the error in place of a build. */
  failWith(planError: Problem): void {
    this.cancel();
    this.kept.forgetStale({ name: 'planFailed' });
    this.#jobs = [];
    startNewScreen(this.flags, this.listener?.heading);
    showPlanError(this.flags, planError);
    this.#reportIdle(planError);
  }

  /** Forgets the stale work, and cancels the build if there was any. */
  invalidate(occasion: Occasion): void {
    const wasAnyStale = this.kept.forgetStale(occasion);
    if (wasAnyStale) this.cancel();
  }

  /** The build starts and prints nothing more. Its running jobs go on, for the next build to reuse. */
  cancel(): void {
    this.#current?.stop.abort(BUILD_CANCELLED);
    this.#current?.report.close();
    this.#current = undefined;
  }

  #reportIdle(planError?: Problem): void {
    this.listener?.idle(planError);
    setImmediate(collectGarbage);
    showWatching(this.flags);
  }

  async #openViewerOnce(results: Result[]): Promise<void> {
    if (!this.flags.open || this.#hasOpenedViewer) return;
    const score = scoreAmong(results);
    if (!score) return;
    this.#hasOpenedViewer = true;
    await openViewer(score);
  }
}

function haveSameIds(jobs: readonly Job[], others: readonly Job[]): boolean {
  const ids = new Set(jobs.map(({ id }) => id));
  return jobs.length === others.length && others.every(({ id }) => ids.has(id));
}

/** Passes a build's events to each listener, until the build is cancelled. */
function forwardUntil(cancelled: AbortSignal, listeners: Listener[]): Listener {
  return {
    started(job) {
      if (cancelled.aborted) return;
      for (const listener of listeners) listener.started(job);
    },
    finished(result) {
      if (cancelled.aborted) return;
      for (const listener of listeners) listener.finished(result);
    },
  };
}

import { isCommand, type Job } from '../../core/plan/job.js';
import { outputsOf, type Result } from '../../core/run/result.js';
import type { Runner } from '../../core/run/runner.js';
import type { Schedule } from '../../core/run/schedule.js';
import { entryOf } from '../../lilypond/index.js';
import { identity, isFile, real, statOf } from '../../system/disk/paths.js';
import { whileWorking } from '../../system/processes/abort.js';
import type { KnownJobs } from './saves/save-filter.js';
import type { Saves } from './saves/saves.js';
import { changedReads, type Disk, type Occasion, type Work, whyStale } from './staleness.js';

/** An abort with this reason ends a build but leaves its jobs running, so that the next build can reuse them. */
export const BUILD_CANCELLED = Symbol('cancelled');

interface StartedWork extends Work {
  cancel: AbortController;
  done: Promise<Result>;
}

/** Runs jobs, and keeps their work from one build to the next, until staleness.ts says that it is stale. */
export class KeptWork implements KnownJobs {
  /** By job id. */
  readonly #work = new Map<string, StartedWork>();
  /** What each job read when it last ran, even if that work is forgotten. */
  readonly #lastReads = new Map<string, string[]>();
  /** Includes forgotten work that has not stopped yet. */
  readonly #unfinished = new Set<StartedWork>();
  readonly #disk: Disk = {
    isFile,
    changedAt: (file) => statOf(file)?.ctimeMs ?? 0,
    now: () => Date.now(),
    isAsScoreLeftIt: (file) => this.saves.scoreWrites.isAsScoreLeftIt(file),
  };

  constructor(
    private readonly runner: Runner,
    private readonly saves: Saves,
  ) {}

  isRead(file: string): boolean {
    return [...this.#work.values()].some(({ reads }) => reads.has(file));
  }

  isOutput(file: string): boolean {
    return this.runner.writers.has(identity(file));
  }

  runningEngravings(): Promise<unknown> | undefined {
    const running = [...this.#unfinished].filter(({ job }) => job.kind === 'engraving');
    return running.length > 0 ? Promise.all(running.map(({ done }) => done)) : undefined;
  }

  recordSave(file: string): void {
    for (const { savedMeanwhile } of this.#unfinished) savedMeanwhile.add(file);
  }

  /** Returns whether any work was stale. */
  forgetStale(occasion: Occasion): boolean {
    const stale = [...this.#work.values()].filter((work) => whyStale(work, occasion, this.#disk));
    for (const work of stale) this.#forget(work);
    return stale.length > 0;
  }

  async waitForCommands(): Promise<void> {
    const commands = [...this.#unfinished].filter(({ job }) => isCommand(job));
    await Promise.all(commands.map(({ done }) => done));
  }

  async stopAll(): Promise<void> {
    for (const { cancel } of this.#unfinished) cancel.abort();
    await Promise.all([...this.#unfinished].map(({ done }) => done));
  }

  /** Makes a schedule reuse kept work. With `rerunCommands`, a job that runs makes the later commands run too. */
  skippingKeptJobs(how: Schedule, rerunCommands: boolean): Schedule {
    return {
      ...how,
      // Kept jobs go first, so that those still running count against the concurrency limit.
      weight: (job) => (this.#work.has(job.id) ? Number.MAX_SAFE_INTEGER : how.weight(job)),
      run: (job, abort) => this.#reuseOrRun(job, how, rerunCommands, abort),
    };
  }

  async #reuseOrRun(job: Job, how: Schedule, rerunCommands: boolean, abort: AbortSignal): Promise<Result> {
    const kept = this.#work.get(job.id);
    if (kept?.result) {
      if (!whyStale(kept, { name: 'reuse' }, this.#disk)) return { ...kept.result, job, kept: true };
      this.#forget(kept);
    }
    const running = this.#work.get(job.id);
    if (!running) this.forgetStale({ name: 'jobStarts', job, rerunCommands });
    const work = running ?? this.#start(job, how);
    const result = await whileWorking(work.done, abort, () => {
      if (abort.reason !== BUILD_CANCELLED) work.cancel.abort();
    });
    return { ...result, job };
  }

  #start(job: Job, how: Schedule): StartedWork {
    const cancel = new AbortController();
    const reads = this.#guessReads(job);
    const began = Date.now();
    const done = this.saves.origins.timeJob(isCommand(job), how.run(job, cancel.signal)).then((result) => {
      this.#finish(work, result);
      return result;
    });
    const work: StartedWork = { job, began, cancel, done, reads, savedMeanwhile: new Set() };
    this.#work.set(job.id, work);
    this.#unfinished.add(work);
    this.saves.watchReads([...reads]);
    return work;
  }

  #guessReads(job: Job): Set<string> {
    const included = job.kind === 'engraving' ? job.catalogue.library.filesOf(entryOf(job)) : [];
    const withLinkTargets = included.flatMap((file) => [file, real(file)]);
    const readLastTime = this.#lastReads.get(job.id) ?? [];
    return new Set([...withLinkTargets, ...readLastTime]);
  }

  #finish(work: StartedWork, result: Result): void {
    this.#unfinished.delete(work);
    if (result.status === 'skipped') {
      // There is no result to keep. A newer run of the job may have taken its place already.
      if (this.#work.get(work.job.id) === work) this.#forget(work);
      return;
    }
    const reported = result.reads?.files ?? [];
    const guessed = result.reads?.areAll ? [] : work.reads;
    work.result = result;
    work.reads = new Set([...reported, ...guessed]);
    this.#lastReads.set(work.job.id, [...work.reads]);

    // Only now is it known that the job reads these, so an earlier save of one may have left it running.
    const changed = changedReads(work, this.#disk);
    this.saves.watchReads([...work.reads]);
    for (const file of changed) this.saves.checkAgain(file);
  }

  /** A command runs to its end. Any other job is cancelled. */
  #forget({ job, cancel, result }: StartedWork): void {
    this.#work.delete(job.id);
    if (!isCommand(job)) cancel.abort();
    for (const file of outputsOf(result)) this.runner.writers.delete(identity(file));
  }
}

import { isCommand, type Job } from '../../core/plan/job.js';
import { outputsOf, type Result } from '../../core/run/result.js';
import type { Runner } from '../../core/run/runner.js';
import type { Schedule } from '../../core/run/schedule.js';
import { entryOf } from '../../lilypond/index.js';
import { identity, isFile, real } from '../../system/disk/paths.js';
import { whileWorking } from '../../system/processes/abort.js';
import type { ChangeOrigins } from './saves/change-origins.js';
import type { ScoreWrites } from './saves/score-writes.js';
import { changedInputs, type Work } from './staleness.js';

/** An abort with this reason ends a build but leaves its jobs running, so that the next build can reuse them. */
export const BUILD_CANCELLED = Symbol('cancelled');

/** The finished and running jobs that no save has made stale. Any other job has to run. */
export class KeptWork {
  /** By job id. */
  readonly #work = new Map<string, Work>();
  /** What each job read when it last ran, even if that work is forgotten. */
  readonly #lastReads = new Map<string, string[]>();
  /** Includes forgotten work that has not stopped yet. */
  readonly #unfinished = new Set<Work>();

  constructor(
    private readonly runner: Runner,
    private readonly origins: ChangeOrigins,
    private readonly scoreWrites: ScoreWrites,
    private readonly onReads: (files: string[], changedMeanwhile: string[]) => void,
  ) {}

  isRead = (file: string): boolean => [...this.#work.values()].some(({ reads }) => reads.has(file));

  recordSave(file: string): void {
    for (const { savedMeanwhile } of this.#unfinished) savedMeanwhile.add(file);
  }

  /** Forgets the matching work, and returns whether there was any. Commands finish; other jobs are cancelled. */
  forget(test: (work: Work) => boolean): boolean {
    const stale = [...this.#work].filter(([, work]) => test(work));
    for (const [id, work] of stale) {
      this.#work.delete(id);
      if (!isCommand(work.job)) work.cancel.abort();
      for (const file of outputsOf(work.result)) this.runner.writers.delete(identity(file));
    }
    return stale.length > 0;
  }

  async waitForCommands(): Promise<void> {
    const commands = [...this.#unfinished].filter(({ job }) => isCommand(job));
    await Promise.all(commands.map(({ done }) => done));
  }

  /** Resolves when the running engravings have ended. Undefined if none is running. */
  runningEngravings(): Promise<unknown> | undefined {
    const running = [...this.#unfinished].filter(({ job }) => job.kind === 'engraving');
    return running.length > 0 ? Promise.all(running.map(({ done }) => done)) : undefined;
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
      if (this.#isStillGood(kept)) return { ...kept.result, job, kept: true };
      this.forget((work) => work === kept);
    }
    const running = this.#work.get(job.id);
    if (!running) this.#forgetWorkAfter(job, rerunCommands);
    const work = running ?? this.#start(job, how);
    const result = await whileWorking(work.done, abort, () => {
      if (abort.reason !== BUILD_CANCELLED) work.cancel.abort();
    });
    return { ...result, job };
  }

  /** Later books and commands may use what a job is about to write. */
  #forgetWorkAfter({ id, stage }: Job, rerunCommands: boolean): void {
    this.forget(({ job }) => {
      if (job.stage <= stage) return false;
      return job.kind === 'feature' ? job.uses.includes(id) : rerunCommands && isCommand(job);
    });
  }

  /** An earlier command may just have rewritten a source, and anyone may have deleted an output. */
  #isStillGood(work: Work): boolean {
    const files = work.result?.status === 'failed' ? work.result.salvaged : outputsOf(work.result);
    return this.#savedSince(work).length === 0 && files.every(isFile);
  }

  #savedSince(work: Work): string[] {
    return changedInputs(work).filter((file) => !this.scoreWrites.isAsScoreLeftIt(file));
  }

  #start(job: Job, how: Schedule): Work {
    const cancel = new AbortController();
    const reads = this.#guessReads(job);
    const began = Date.now();
    const done = this.origins.timeJob(isCommand(job), how.run(job, cancel.signal)).then((result) => {
      this.#finish(work, result);
      return result;
    });
    const work: Work = { job, began, cancel, done, reads, savedMeanwhile: new Set() };
    this.#work.set(job.id, work);
    this.#unfinished.add(work);
    this.onReads([...reads], []);
    return work;
  }

  #guessReads(job: Job): Set<string> {
    const included = job.kind === 'engraving' ? job.catalogue.library.filesOf(entryOf(job)) : [];
    const withLinkTargets = included.flatMap((file) => [file, real(file)]);
    const readLastTime = this.#lastReads.get(job.id) ?? [];
    return new Set([...withLinkTargets, ...readLastTime]);
  }

  #finish(work: Work, result: Result): void {
    this.#unfinished.delete(work);
    if (result.status === 'skipped') {
      this.forget((each) => each === work);
      return;
    }
    const reported = result.reads?.files ?? [];
    const guessed = result.reads?.areAll ? [] : work.reads;
    work.result = result;
    work.reads = new Set([...reported, ...guessed]);
    this.#lastReads.set(work.job.id, [...work.reads]);
    this.onReads([...work.reads], this.#savedSince(work));
  }
}

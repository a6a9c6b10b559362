import { outputsOf } from '../../build/result.js';
import type { Runner } from '../../build/runner.js';
import type { Schedule } from '../../build/schedule.js';
import { entryOf } from '../../lilypond/index.js';
import type { Job } from '../../plan/job.js';
import { identity, isFile, real } from '../../system/disk/paths.js';
import { whileWorking } from '../../system/processes/abort.js';
import type { ChangeOrigins } from './change-origins.js';
import type { ScoreWrites } from './score-writes.js';
import { changedInputs, type Work } from './staleness.js';

/** The reason with which a build is aborted when a newer one takes over the jobs that are still good. */
export const BUILD_CANCELLED = Symbol('cancelled');

/** The work that is still good, finished or under way. A job that is not in here has to run. */
export class KeptWork {
  readonly #work = new Map<string, Work>();
  readonly #lastReads = new Map<string, string[]>();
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

  /** Forgets work, and cancels it if it is an engraving under way. Returns whether there was any. */
  forget(test: (work: Work) => boolean): boolean {
    const stale = [...this.#work].filter(([, work]) => test(work));
    for (const [id, work] of stale) {
      this.#work.delete(id);
      if (work.job.kind === 'engraving') work.cancel.abort();
      for (const file of outputsOf(work.result)) this.runner.writers.delete(identity(file));
    }
    return stale.length > 0;
  }

  async waitForCommands(): Promise<void> {
    await Promise.all([...this.#unfinished].filter(({ job }) => job.kind !== 'engraving').map(({ done }) => done));
  }

  /** Settles when the engravings that now run are over. Absent if none runs. */
  runningEngravings(): Promise<unknown> | undefined {
    const running = [...this.#unfinished].filter(({ job }) => job.kind === 'engraving');
    return running.length > 0 ? Promise.all(running.map(({ done }) => done)) : undefined;
  }

  async stopAll(): Promise<void> {
    for (const { cancel } of this.#unfinished) cancel.abort();
    await Promise.all([...this.#unfinished].map(({ done }) => done));
  }

  /** Makes a schedule run only what is not remembered. With `withCommands`, the commands after that run again too. */
  skippingKeptJobs(how: Schedule, withCommands: boolean): Schedule {
    return {
      ...how,
      // Work under way keeps its lane.
      weight: (job) => (this.#work.has(job.id) ? Number.MAX_SAFE_INTEGER : how.weight(job)),
      run: async (job, abort) => {
        const known = this.#work.get(job.id);
        if (known?.result && !this.#isStillGood(known)) this.forget((work) => work === known);
        else if (known?.result) return { ...known.result, job, kept: true };
        if (!this.#work.has(job.id) && withCommands)
          this.forget((work) => work.job.kind !== 'engraving' && work.job.stage > job.stage);
        const work = this.#work.get(job.id) ?? this.#start(job, how);
        const result = await whileWorking(
          work.done,
          abort,
          () => abort.reason === BUILD_CANCELLED || work.cancel.abort(),
        );
        return { ...result, job };
      },
    };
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
    const guessed =
      job.kind === 'engraving' ? job.catalogue.library.filesOf(entryOf(job)).flatMap((file) => [file, real(file)]) : [];
    const reads = new Set([...guessed, ...(this.#lastReads.get(job.id) ?? [])]);
    const began = Date.now();
    const done = this.origins.timeJob(job.kind !== 'engraving', how.run(job, cancel.signal)).then((result) => {
      this.#unfinished.delete(work);
      if (result.status === 'skipped') this.forget((each) => each === work);
      else {
        work.result = result;
        const all = [...(result.reads?.files ?? []), ...(result.reads?.areAll ? [] : reads)];
        work.reads = new Set(all);
        this.#lastReads.set(job.id, [...work.reads]);
        this.onReads([...work.reads], this.#savedSince(work));
      }
      return result;
    });
    const work: Work = { job, began, cancel, done, reads, savedMeanwhile: new Set() };
    this.#work.set(job.id, work);
    this.#unfinished.add(work);
    this.onReads([...reads], []);
    return work;
  }
}

import { Engraver } from '../../lilypond/engraving.js';
import { entryOf } from '../../lilypond/index.js';
import { isAtLine } from '../../system/diagnostics.js';
import { real } from '../../system/disk/paths.js';
import { type EngravingJob, isCommand, type Job } from '../plan/job.js';
import { clean } from '../publish/clean.js';
import { diskProblem } from '../publish/disk-problems.js';
import type { Flags } from '../request.js';
import { failure, outputsOf, type Result, resultOf, skipped, success, wentWell } from './result.js';
import { runCommand } from './run-command.js';
import { runEngraving, type Shared } from './run-engraving.js';
import type { Schedule } from './schedule.js';

/** Runs each kind of job for the scheduler, and holds what the jobs share. */
export class Runner implements Shared {
  readonly writers: Shared['writers'] = new Map();
  readonly engraver: Engraver;
  /** The latest result of each job, by its id. */
  readonly #results = new Map<string, Result>();
  /** The latest run of each job, finished or not. */
  readonly #runs = new Map<string, Promise<Result>>();
  #engravings: EngravingJob[] = [];
  /** One for each running job, and those that jobs have borrowed. */
  #busyCores = 0;

  /** `staysResident` keeps LilyPond ready for later builds. */
  constructor(
    readonly flags: Flags,
    { staysResident = false } = {},
  ) {
    this.engraver = new Engraver({ ...flags, staysResident });
  }

  prepare(jobs: readonly Job[]): Schedule {
    this.#engravings = jobs.filter((job) => job.kind === 'engraving');
    this.engraver.expect(this.#engravings);
    return {
      concurrency: this.flags.jobs,
      failFast: this.flags.failFast,
      weight: (job) => (job.kind === 'engraving' ? job.catalogue.library.weight(entryOf(job)) : 0),
      run: (job, abort) => this.#start(job, abort),
    };
  }

  /** A core is idle only when its stage has no job left to start, so no job will miss it. */
  async withIdleCores<Answer>(most: number, work: (coreCount: number) => Promise<Answer>): Promise<Answer> {
    const borrowed = Math.max(0, Math.min(most, this.flags.jobs - this.#busyCores));
    this.#busyCores += borrowed;
    try {
      return await work(1 + borrowed);
    } finally {
      this.#busyCores -= borrowed;
    }
  }

  #start(job: Job, abort: AbortSignal): Promise<Result> {
    const trial = job.trialId === undefined ? undefined : this.#runs.get(job.trialId);
    const run = this.#timed(job, trial ? abortAfterErrorIn(trial, abort) : abort);
    this.#runs.set(job.id, run);
    return run;
  }

  async #timed(job: Job, abort: AbortSignal): Promise<Result> {
    const began = performance.now();
    this.#busyCores++;
    const result = await this.#run(job, abort).catch((error) => failure(job, diskProblem(error)));
    this.#busyCores--;
    this.#results.set(job.id, result);
    // A command may have rewritten any source.
    if (isCommand(job)) this.#engravings[0]?.catalogue.library.forget();
    const seconds = Math.round(performance.now() - began) / 1000;
    const wasInterrupted = abort.aborted && !wentWell(result);
    return { ...(wasInterrupted ? skipped(job) : result), seconds };
  }

  async #run(job: Job, abort: AbortSignal): Promise<Result> {
    if (job.kind === 'engraving') return this.#resultWithoutRunning(job) ?? runEngraving(job, this, abort);
    if (job.kind === 'feature') return job.run(await this.#latestResults(job.uses), this, abort);
    if (job.kind === 'cleaning') return { ...success(job), summary: await clean(job) };
    const built = job.needs.flatMap(({ id }) => outputsOf(this.#results.get(id)));
    return runCommand(job, built, this.flags.json ? 2 : 1, abort);
  }

  /** A cancelled run may end after the one that replaced it, so this asks the latest. */
  async #latestResults(ids: readonly string[]): Promise<Map<string, Result>> {
    const results = await Promise.all(ids.flatMap((id) => this.#runs.get(id) ?? []));
    return new Map(results.map((result) => [result.job.id, result]));
  }

  /** The result of an engraving that an earlier one has made unnecessary, if one has. */
  #resultWithoutRunning(job: EngravingJob): Result | undefined {
    const replacement = this.#earlierReplacementOf(job);
    if (!replacement) return undefined;
    const reads = { files: replacement.reads?.files ?? [], areAll: true };
    return { ...resultOf(job, { status: 'left-out', isFragment: false }), reads };
  }

  /** An optional job is replaced by a score that included its file. */
  #earlierReplacementOf(job: EngravingJob): Result | undefined {
    const tests = job.extensions.flatMap(({ isReplacedBy }) => isReplacedBy ?? []);
    if (job.stage === 0 || (tests.length === 0 && !job.isOptional)) return undefined;
    const file = real(entryOf(job).file);
    const isReplacement = (earlier: Result): boolean | undefined =>
      tests.some((test) => test(earlier)) || (job.isOptional && earlier.reads?.files.includes(file));
    return this.#engravings
      .filter(({ stage, input }) => stage < job.stage && input !== job.input)
      .flatMap(({ id }) => this.#results.get(id) ?? [])
      .find(isReplacement);
  }
}

function abortAfterErrorIn(run: Promise<Result>, abort: AbortSignal): AbortSignal {
  const stop = new AbortController();
  void run.then(({ diagnostics }) => {
    if (diagnostics.some(isAtLine)) stop.abort();
  });
  return AbortSignal.any([abort, stop.signal]);
}

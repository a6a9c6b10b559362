import type { Engine } from '../engines/engine.js';
import { type EngineChoice, EnginePool, startOf } from '../engines/pool.js';
import { PassageTracker } from '../excerpts/tracker.js';
import type { Wanted } from '../excerpts/wanted.js';
import { entryOf } from '../invocation/invocation.js';
import type { Option } from '../invocation/lilypond-options.js';
import { runCleaning } from '../outputs/clean.js';
import type { EngravingJob, Job } from '../plan/job.js';
import { Library } from '../sources/library.js';
import { type Outcome, type Result, resultOf } from './result.js';
import { runCommand } from './run-command.js';
import { runEngraving, type Shared } from './run-engraving.js';
import type { Schedule } from './schedule.js';

export interface RunFlags {
  jobs: number;
  failFast: boolean;
  engine: EngineChoice;
  watch: boolean;
  json: boolean;
  strict: boolean;
  follow: boolean;
  /** From `--bars` or `--at`. */
  wanted?: Wanted;
}

/** Gives the scheduler its way to run each kind of job, and holds what the jobs share. */
export class Runner implements Shared {
  readonly writers: Shared['writers'] = new Map();
  readonly writtenByScores = new Set<string>();
  readonly logs = new Set<string>();
  readonly passages?: PassageTracker;
  readonly #engines: EnginePool;
  /** What each job wrote when it last ran. */
  readonly #outputs = new Map<string, string[]>();

  constructor(readonly flags: RunFlags) {
    this.#engines = new EnginePool(flags);
    if (flags.wanted || flags.follow) this.passages = new PassageTracker(flags.wanted, flags.follow);
  }

  readonly engineFor = (job: EngravingJob, options: Option[]): Engine => this.#engines.choose(startOf(job, options));

  async prepare(jobs: readonly Job[]): Promise<Schedule> {
    const engravings = jobs.filter((job) => job.kind === 'engraving');
    await this.#engines.expect(engravings.flatMap((job) => job.runs.map((options) => startOf(job, options))));
    this.logs.clear();
    const library = new Library();
    return {
      lanes: this.flags.jobs,
      failFast: this.flags.failFast,
      weight: (job) => (job.kind === 'engraving' ? library.weight(entryOf(job)) : 0),
      run: (job, abort) => this.#run(job, abort),
    };
  }

  close(): Promise<void> {
    return this.#engines.expect([]);
  }

  #outcomeOf(job: Job, abort: AbortSignal): Promise<Outcome> {
    if (job.kind === 'engraving') return runEngraving(job, this, abort);
    if (job.kind === 'cleaning') return runCleaning(job);
    const built = job.kind === 'function' ? job.needs.flatMap(({ id }) => this.#outputs.get(id) ?? []) : [];
    return runCommand(job, built, this.flags.json ? 2 : 1, abort);
  }

  async #run(job: Job, abort: AbortSignal): Promise<Result> {
    const began = performance.now();
    const outcome = await this.#outcomeOf(job, abort);
    this.#outputs.set(job.id, outcome.outputs ?? []);
    const seconds = Math.round(performance.now() - began) / 1000;
    return resultOf(
      job,
      abort.aborted && outcome.status !== 'ok' ? { status: 'skipped', seconds } : { ...outcome, seconds },
    );
  }
}

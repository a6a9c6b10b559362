import type { Passage } from '../commands/request/passages.js';
import type { Engine } from '../lilypond/engines/engine.js';
import { type EngineChoice, EnginePool } from '../lilypond/engines/pool.js';
import { entryOf } from '../lilypond/invocation/invocation.js';
import type { Option } from '../lilypond/invocation/lilypond-options.js';
import type { EngravingJob, Job } from '../plan/job.js';
import { real } from '../system/disk/paths.js';
import { runCleaning } from './outputs/clean.js';
import { PassageTracker } from './passage-tracker.js';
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
  wanted?: Passage;
}

/** Gives the scheduler its way to run each kind of job, and holds what the jobs share. */
export class Runner implements Shared {
  readonly writers: Shared['writers'] = new Map();
  readonly writtenByScores = new Set<string>();
  readonly logs = new Set<string>();
  readonly passages?: PassageTracker;
  readonly #engines: EnginePool;
  /** What each job came to when it last ran. */
  readonly #outcomes = new Map<string, Outcome>();
  #engravings: EngravingJob[] = [];

  constructor(readonly flags: RunFlags) {
    this.#engines = new EnginePool(flags);
    if (flags.wanted || flags.follow) this.passages = new PassageTracker(flags.wanted, flags.follow);
  }

  readonly engineFor = (job: EngravingJob, options: Option[]): Engine => this.#engines.choose(job, options);

  prepare(jobs: readonly Job[]): Schedule {
    const engravings = jobs.filter((job) => job.kind === 'engraving');
    this.#engines.expect(engravings.flatMap((score) => score.runs.map((options) => ({ score, options }))));
    this.logs.clear();
    this.#engravings = engravings;
    return {
      lanes: this.flags.jobs,
      failFast: this.flags.failFast,
      weight: (job) => (job.kind === 'engraving' ? job.catalogue.library.weight(entryOf(job)) : 0),
      run: (job, abort) => this.#run(job, abort),
    };
  }

  close(): Promise<void> {
    return this.#engines.close();
  }

  /** Whether the engravings of earlier stages have included a file that was only found, or have shown the passage. */
  #needless(job: EngravingJob): Outcome | undefined {
    if (job.stage === 0 || !(job.isSpare || job.likelihood)) return undefined;
    const file = real(entryOf(job).file);
    const serves = (outcome?: Outcome): boolean | undefined =>
      job.isSpare ? outcome && !outcome.excerpt?.isAbsent : outcome?.reads?.includes(file);
    const earlier = this.#engravings
      .filter(({ stage, input }) => stage < job.stage && input !== job.input)
      .map(({ id }) => this.#outcomes.get(id))
      .find(serves);
    return earlier && { status: 'ok', leftOut: 'quietly', reads: earlier.reads, readsAreAll: true };
  }

  async #outcomeOf(job: Job, abort: AbortSignal): Promise<Outcome> {
    if (job.kind === 'engraving') return this.#needless(job) ?? runEngraving(job, this, abort);
    if (job.kind === 'cleaning') return runCleaning(job);
    const built = job.kind === 'function' ? job.needs.flatMap(({ id }) => this.#outcomes.get(id)?.outputs ?? []) : [];
    return runCommand(job, built, this.flags.json ? 2 : 1, abort);
  }

  async #run(job: Job, abort: AbortSignal): Promise<Result> {
    const began = performance.now();
    const outcome = await this.#outcomeOf(job, abort);
    this.#outcomes.set(job.id, outcome);
    // A command may have rewritten any source.
    if (job.kind !== 'engraving') this.#engravings[0]?.catalogue.library.forget();
    const seconds = Math.round(performance.now() - began) / 1000;
    return resultOf(
      job,
      abort.aborted && outcome.status !== 'ok' ? { status: 'skipped', seconds } : { ...outcome, seconds },
    );
  }
}

import { resolve } from 'node:path';
import type { Engine } from '../lilypond/engine.js';
import { type EngineChoice, Engines, startOf } from '../lilypond/engines.js';
import { type Option, valuesOf } from '../lilypond/options.js';
import { Sources } from '../lilypond/sources.js';
import type { EngravingJob, Job } from '../plan/job.js';
import { runCleaning } from './clean.js';
import { runCommand } from './command.js';
import { runEngraving, type Shared } from './engraving.js';
import { type Outcome, type Result, resultOf } from './result.js';
import type { Schedule } from './schedule.js';

export interface RunFlags {
  jobs: number;
  failFast: boolean;
  engine: EngineChoice;
  watch: boolean;
  json: boolean;
}

/** Gives the scheduler its way to run each kind of job, and holds what the jobs share. */
export class Runner implements Shared {
  readonly writers: Shared['writers'] = new Map();
  readonly writtenByScores = new Set<string>();
  readonly logs = new Set<string>();
  readonly #engines: Engines;

  constructor(private readonly flags: RunFlags) {
    this.#engines = new Engines(flags);
  }

  readonly engineFor = (job: EngravingJob, options: Option[]): Engine => this.#engines.choose(startOf(job, options));

  async prepare(jobs: readonly Job[]): Promise<Schedule> {
    const engravings = jobs.filter((job) => job.kind === 'engraving');
    await this.#engines.expect(engravings.flatMap((job) => job.runs.map((options) => startOf(job, options))));
    this.logs.clear();
    const sources = new Sources();
    return {
      lanes: this.flags.jobs,
      failFast: this.flags.failFast,
      weight: (job) => (job.kind === 'engraving' ? sources.weight(...searchOf(job)) : 0),
      run: (job, abort) => this.#run(job, abort),
    };
  }

  close(): Promise<void> {
    return this.#engines.expect([]);
  }

  #outcomeOf(job: Job, abort: AbortSignal): Promise<Outcome> {
    if (job.kind === 'engraving') return runEngraving(job, this, abort);
    if (job.kind === 'cleaning') return runCleaning(job);
    return runCommand(job, this.flags.json ? 2 : 1, abort);
  }

  async #run(job: Job, abort: AbortSignal): Promise<Result> {
    const began = performance.now();
    const outcome = await this.#outcomeOf(job, abort);
    const seconds = Math.round(performance.now() - began) / 1000;
    return resultOf(
      job,
      abort.aborted && outcome.status !== 'ok' ? { status: 'skipped', seconds } : { ...outcome, seconds },
    );
  }
}

/** An engraving's input, and the folders in which its includes may be. */
export function searchOf({ dir, input, runs }: EngravingJob): [string, string[]] {
  return [resolve(dir, input), [dir, ...valuesOf(runs[0] ?? [], 'include')]];
}

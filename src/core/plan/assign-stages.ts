import { defaults } from '../rules/layer.js';
import { isCommand, type Job } from './job.js';
import { Stages } from './stages.js';
import type { DescribedStep } from './step.js';

/** Earlier than every stage. */
const NO_STAGE = -1;

/**
 * Gives each job its stage, and each command the jobs that it needs. A command that is the same in several variants is
 * merged here, since the stages decide whether one run of it is enough.
 */
export function assignStages(steps: readonly DescribedStep[]): Job[] {
  const timetable = new Timetable();
  for (const step of steps) timetable.add(step);
  return [...timetable.jobs];
}

class Timetable {
  /** In the order of the plan. */
  readonly jobs = new Set<Job>();
  readonly #stages = new Stages();
  readonly #jobsByStep = new Map<number, Job>();
  /** The latest run of each command, by the id that it was described with. */
  readonly #commands = new Map<string, Job>();
  /** The last stage with a user's command, which may create an input. */
  #lastCommandStage = NO_STAGE;

  add(step: DescribedStep): void {
    const needs = step.needs.flatMap((number) => this.#jobsByStep.get(number) ?? []);
    const job = isCommand(step.job) ? this.#placeCommand(step, needs) : this.#placeBeside(step, needs);
    this.#jobsByStep.set(step.number, job);
    this.jobs.add(job);
  }

  #placeBeside({ job, lacksInput, resolved }: DescribedStep, needs: readonly Job[]): Job {
    const inputStage = lacksInput ? this.#lastCommandStage : NO_STAGE;
    let stage = this.#stages.beside(Math.max(lastStageOf(needs), inputStage));
    const stagesToWait = resolved.found?.stagesToWait ?? 0;
    for (let waited = 0; waited < stagesToWait; waited++) stage = this.#stages.beside(stage);
    return { ...job, stage };
  }

  #placeCommand({ job, rule, resolved, isTopLevel }: DescribedStep, needs: readonly Job[]): Job {
    const earlierRun = this.#commands.get(job.id);
    if (earlierRun && earlierRun.stage > lastStageOf(needs)) return earlierRun;

    const stage = rule.parallel ? this.#stages.beside(lastStageOf(needs)) : this.#stages.alone();
    const placed = { ...job, stage };
    if ('needs' in placed) placed.needs = this.#inPlanOrder(needs);
    // An earlier run comes too soon for this variant. If the command line asked for it, it runs once, here.
    if (earlierRun && isTopLevel) this.jobs.delete(earlierRun);
    // If a rule asked for it, other jobs may need the earlier run. Both stay, with different ids.
    if (earlierRun && !isTopLevel) placed.id = `${job.id}\0${stage}`;

    this.#commands.set(job.id, placed);
    if (resolved.layer !== defaults) this.#lastCommandStage = Math.max(this.#lastCommandStage, stage);
    return placed;
  }

  #inPlanOrder(jobs: readonly Job[]): Job[] {
    if (jobs.length === 0) return [];
    const wanted = new Set(jobs);
    return [...this.jobs].filter((job) => wanted.has(job));
  }
}

const lastStageOf = (jobs: readonly Job[]): number => jobs.reduce((last, { stage }) => Math.max(last, stage), NO_STAGE);

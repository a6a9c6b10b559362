import type { PlanRequest } from '../../core/feature.js';
import type { Job } from '../../core/plan/job.js';
import { makePlan } from '../../core/plan/plan.js';
import type { Request } from '../../core/request.js';
import type { Workspace } from '../../core/rules/workspace.js';
import { entryOf } from '../../lilypond/index.js';
import type { Edit } from '../watch/edits.js';
import { Watch } from '../watch/watch.js';
import type { Save, WatchListener } from '../watch/watch-listener.js';
import { PassageTracker } from './passage-tracker.js';
import { planExcerpts } from './plan-excerpts.js';
/** Engraves the bars that were edited, on every save, until the abort. */
export function follow(request: Request, abort: AbortSignal): Promise<void> {
  return new Watch(request, new Follower(request)).run(abort);
}

/** Plans an excerpt of the score that has the last edit. */
class Follower implements WatchListener {
  readonly heading = '';
  readonly #passages: PassageTracker;
  /** The file of the score that was planned last. */
  #current?: string;

  constructor(private readonly request: Request) {
    this.#passages = new PassageTracker(request.flags.wanted, true);
  }

  saved(_: Save[], edit: Edit): void {
    this.#passages.recordEdits(edit.places);
  }

  async plan(workspace: Workspace): Promise<Job[]> {
    const following = { passages: this.#passages, current: this.#current };
    // After a plan that fails, no score is on show.
    this.#current = undefined;
    const next = ({ words, rest, expand }: PlanRequest): Promise<Job[]> => makePlan(workspace, words, rest, expand);
    const jobs = await planExcerpts(this.request, workspace, next, following);
    const engraving = jobs.find((job) => job.kind === 'engraving');
    this.#current = engraving && entryOf(engraving).file;
    return jobs;
  }

  started(): void {}
  finished(): void {}
  idle(): void {}
}

import { EventEmitter, once } from 'node:events';
import type { Job } from '../../core/plan/job.js';
import { planRequest } from '../../core/plan/plan.js';
import type { Request } from '../../core/request.js';
import { forgetModules } from '../../core/rules/load-module.js';
import { withStoppableRules } from '../../core/rules/stoppable-rules.js';
import { Workspace } from '../../core/rules/workspace.js';
import { Runner } from '../../core/run/runner.js';
import { shown } from '../../system/disk/paths.js';
import { untilAborted } from '../../system/processes/abort.js';
import { RulesError, UserError } from '../../system/wording/errors.js';
import { debug } from '../../system/wording/notices.js';
import { Builds } from './builds.js';
import type { Change } from './changes/change-finder.js';
import { KeptWork } from './kept-work.js';
import type { ClassifiedSave } from './saves/save-filter.js';
import { Saves } from './saves/saves.js';
import { returnToStartFolder } from './start-folder.js';
import type { WatchListener } from './watch-listener.js';
import { INITIAL_STATE, nextState, type WatchEvent, type WatchState } from './watch-state.js';

/** Builds, and builds again on every save, until the abort. */
export function watch(request: Request, abort: AbortSignal): Promise<void> {
  return new Watch(request).run(abort);
}

/**
 * The loop of a watch: wait for a save, plan, start a build. `Saves` says what the user changed, `KeptWork` holds the
 * work that is still good, and `Builds` runs and reports the rest.
 */
export class Watch {
  #state: WatchState = INITIAL_STATE;
  readonly #transitions = new EventEmitter<{ transition: [] }>();
  readonly #saves = new Saves((changes) => this.#handleChanges(changes));
  readonly #runner: Runner;
  readonly #kept: KeptWork;
  readonly #builds: Builds;
  /** The branches of the last plan, one to a line. */
  #branches = '';
  #isFirstPlan = true;

  constructor(
    private readonly request: Request,
    private readonly listener?: WatchListener,
  ) {
    this.#runner = new Runner(request.flags, { staysResident: true });
    this.#runner.engraver.onScoreWrote = (file) => this.#saves.scoreWrites.record(file);
    this.#kept = new KeptWork(this.#runner, this.#saves);
    this.#builds = new Builds(request.flags, this.#runner, this.#kept, listener);
  }

  async run(abort: AbortSignal): Promise<void> {
    try {
      this.#saves.watchFolder(this.request.choices.root);
      await untilAborted(this.#loop(), abort);
    } catch (error) {
      if (!abort.aborted) throw error;
    } finally {
      await this.#close();
    }
  }

  /** Asks for a new plan, although nothing was saved. */
  replan(): void {
    this.#dispatch({ name: 'replan' });
  }

  #dispatch(event: WatchEvent): void {
    this.#state = nextState(this.#state, event);
    this.#transitions.emit('transition');
  }

  /** Does the work of each state. See watch-state.ts for the diagram. */
  async #loop(): Promise<void> {
    while (this.#state.name !== 'closed') {
      switch (this.#state.name) {
        case 'watching':
          await once(this.#transitions, 'transition');
          break;
        case 'queued':
          await this.#kept.waitForCommands();
          this.#dispatch({ name: 'commandsEnded' });
          break;
        case 'planning':
        case 'outdated':
          await this.#planAndBuild();
          this.#dispatch({ name: 'planEnded' });
          break;
      }
    }
  }

  async #close(): Promise<void> {
    this.#dispatch({ name: 'close' });
    this.#builds.cancel();
    this.#saves.close();
    await this.#kept.stopAll();
    await this.#runner.engraver.close();
  }

  /** Forgets the work that a burst of changes has made stale, and asks for a new plan. */
  #handleChanges(changes: Change[]): void {
    const { saves, edit, mayBeNewBranch } = this.#saves.classify(changes, this.#kept);
    this.listener?.saved(saves, edit);
    for (const save of saves) this.#invalidateFor(save);

    if (saves.length === 0 && !mayBeNewBranch) return;
    const isByCommand = saves.length > 0 && saves.every(({ origin }) => origin === 'command');
    this.#dispatch({ name: 'change', isByCommand });
  }

  #invalidateFor(save: ClassifiedSave): void {
    debug(`saved: ${shown(save.file)}`);
    if (save.isRules) forgetModules();
    if (save.origin === 'user') this.#kept.recordSave(save.file);
    this.#builds.invalidate({ name: 'save', save });
  }

  async #planAndBuild(): Promise<void> {
    const workspace = new Workspace(this.request.choices);
    const jobs = await this.#tryToPlan(workspace);
    this.#saves.watchPlan(workspace, jobs ?? []);
    if (!jobs) return;
    this.#invalidateOnNewBranch(workspace);
    if (this.#builds.isUpToDate(jobs)) return;
    await this.#builds.makeWayFor(jobs);
    if (this.#state.name !== 'closed') this.#builds.start(jobs, this.#state.rerunCommands);
  }

  /** Shows an error that a save can fix, and then returns no jobs. Any other error ends the watch. */
  async #tryToPlan(workspace: Workspace): Promise<Job[] | undefined> {
    try {
      returnToStartFolder(this.request.choices.root);
      const jobs = await withStoppableRules(workspace, () => this.#plan(workspace));
      if (this.listener) this.#saves.trackEdits(workspace);
      return jobs;
    } catch (error) {
      // In the first plan, an error outside the rules is a mistake on the command line.
      const FixableError = this.#isFirstPlan ? RulesError : UserError;
      if (!(error instanceof FixableError)) throw error;
      forgetModules();
      this.#builds.failWith(error);
      return undefined;
    } finally {
      this.#isFirstPlan = false;
    }
  }

  #plan(workspace: Workspace): Promise<Job[]> {
    return this.listener?.plan(workspace) ?? planRequest(workspace, this.request);
  }

  #invalidateOnNewBranch(workspace: Workspace): void {
    const branches = [...new Set(workspace.branches.values())].join('\n');
    if (branches !== this.#branches) this.#builds.invalidate({ name: 'newBranch' });
    this.#branches = branches;
  }
}

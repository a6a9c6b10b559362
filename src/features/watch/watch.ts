import { EventEmitter, once } from 'node:events';
import { resolve } from 'node:path';
import type { Job } from '../../core/plan/job.js';
import { planRequest } from '../../core/plan/plan.js';
import type { Request } from '../../core/request.js';
import { forgetModules, moduleFiles } from '../../core/rules/load-module.js';
import { withStoppableRules } from '../../core/rules/stoppable-rules.js';
import { Workspace } from '../../core/rules/workspace.js';
import { Runner } from '../../core/run/runner.js';
import { real, shown } from '../../system/disk/paths.js';
import { untilAborted } from '../../system/processes/abort.js';
import { RulesError, UserError } from '../../system/wording/errors.js';
import { debug } from '../../system/wording/notices.js';
import { Builds } from './builds.js';
import { type Change, ChangeFinder } from './changes/change-finder.js';
import { Edits } from './edits.js';
import { KeptWork } from './kept-work.js';
import { ChangeOrigins } from './saves/change-origins.js';
import { type ClassifiedSave, SaveFilter } from './saves/save-filter.js';
import { ScoreWrites } from './saves/score-writes.js';
import { sourceFolders } from './saves/source-folders.js';
import { isStaleAfter } from './staleness.js';
import { returnToStartFolder } from './start-folder.js';
import type { WatchListener } from './watch-listener.js';
import { INITIAL_STATE, nextState, type WatchEvent, type WatchState } from './watch-state.js';

/** Builds, and builds again on every save, until the abort. */
export function watch(request: Request, abort: AbortSignal): Promise<void> {
  return new Watch(request).run(abort);
}

/** The loop of a watch: wait for a save, plan, start a build. */
export class Watch {
  #state: WatchState = INITIAL_STATE;
  readonly #transitions = new EventEmitter<{ transition: [] }>();
  readonly #runner: Runner;
  readonly #kept: KeptWork;
  readonly #builds: Builds;
  readonly #saveFilter: SaveFilter;
  readonly #saves = new ChangeFinder(process.cwd(), (changes) => this.#handleChanges(changes));
  /** Only for a listener, which needs to know where in a file a save was. */
  #edits?: Edits;
  /** The version control files that change with the branch. */
  readonly #headFiles = new Set<string>();
  /** The branches of the last plan, one to a line. */
  #branches = '';
  #isFirstPlan = true;

  constructor(
    private readonly request: Request,
    private readonly listener?: WatchListener,
  ) {
    const origins = new ChangeOrigins();
    const scoreWrites = new ScoreWrites();
    const checkAgain = (file: string): void => this.#saves.markChanged(file);
    this.#runner = new Runner(request.flags, { staysResident: true });
    this.#runner.engraver.onScoreWrote = (file) => scoreWrites.record(file);
    this.#kept = new KeptWork(this.#runner, origins, scoreWrites, (filesRead, changedMeanwhile) => {
      this.#saves.watchFiles(filesRead);
      this.#edits?.remember(filesRead);
      for (const file of changedMeanwhile) checkAgain(file);
    });
    this.#saveFilter = new SaveFilter(this.#runner, this.#kept, origins, scoreWrites, checkAgain);
    this.#builds = new Builds(request.flags, this.#runner, this.#kept, listener);
  }

  async run(abort: AbortSignal): Promise<void> {
    try {
      this.#saves.watchFolders([this.request.choices.root], []);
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
    const fileChanges = changes.filter(({ file }) => !this.#headFiles.has(file));
    const mayBeNewBranch = fileChanges.length < changes.length;
    const saves = this.#saveFilter.savesAmong(fileChanges);
    const edit = this.#edits?.update(saves.map(({ file }) => file)) ?? { places: [], revisions: [] };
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
    this.#builds.invalidate((work) => isStaleAfter(work, save));
  }

  async #planAndBuild(): Promise<void> {
    const workspace = new Workspace(this.request.choices);
    const jobs = await this.#tryToPlan(workspace);
    this.#watchSourcesOf(workspace, jobs ?? []);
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
      this.#startTrackingEdits(workspace);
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

  #startTrackingEdits(workspace: Workspace): void {
    if (!this.listener || this.#edits) return;
    // All sources count, since a save in any of them may switch to another score.
    const paths = workspace.catalogueOf(this.request.choices.root).paths();
    this.#edits = new Edits();
    this.#edits.remember(paths.map((path) => resolve(path)));
  }

  /** Watches everything that the plan was made from, even if it failed. */
  #watchSourcesOf(workspace: Workspace, jobs: Job[]): void {
    const outputDirs = [...workspace.projects.values()].map(({ outputDir }) => outputDir);
    this.#saves.watchFolders(sourceFolders(workspace, jobs), outputDirs);
    for (const file of workspace.headFiles) this.#headFiles.add(real(file));
    this.#saves.watchFiles([...moduleFiles(), ...this.#headFiles]);
  }

  #invalidateOnNewBranch(workspace: Workspace): void {
    const branches = [...new Set(workspace.branches.values())].join('\n');
    if (branches !== this.#branches) this.#builds.invalidate(() => true);
    this.#branches = branches;
  }
}

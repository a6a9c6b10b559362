import { dirname, resolve } from 'node:path';
import { setFlagsFromString } from 'node:v8';
import { runInNewContext } from 'node:vm';
import { withAbsentPassages } from '../../build/absent-passages.js';
import { Runner } from '../../build/runner.js';
import { type Listener, schedule } from '../../build/schedule.js';
import { openViewer, scoreAmong } from '../../build/viewer.js';
import { entryOf } from '../../lilypond/index.js';
import type { Job } from '../../plan/job.js';
import { resultsAsJson } from '../../report/json.js';
import { Report } from '../../report/report.js';
import { clearScreen, complainOf, paint, say } from '../../report/terminal.js';
import { forgetModules, moduleFiles } from '../../rules/load-module.js';
import { Workspace } from '../../rules/workspace.js';
import { identity, isFile, isFolder, real, shown } from '../../system/disk/paths.js';
import { untilAborted } from '../../system/processes/abort.js';
import { RulesError, UserError } from '../../system/wording/errors.js';
import { debug } from '../../system/wording/notices.js';
import type { Request } from '../request/arguments.js';
import { planRequest } from '../request/plan-request.js';
import { withStoppableRules } from '../request/stoppable-rules.js';
import { ChangeOrigins } from './change-origins.js';
import { type Edit, Edits } from './edits.js';
import { BUILD_CANCELLED, KeptWork } from './kept-work.js';
import { type Change, isTooWideToWatch, Saves } from './saves.js';
import { ScoreWrites } from './score-writes.js';
import { changedSinceStart, mayDependOn, mayHide, type Work } from './staleness.js';

// Left to itself, V8 lets tens of megabytes pile up over an afternoon's saves.
setFlagsFromString('--expose-gc');
const collectGarbage: () => void = runInNewContext('gc');

export interface Save {
  file: string;
  /** Whether the project now has other files or other rules. */
  changesProject: boolean;
  /** Whether an engraving of the last plan reads it. */
  isRead: boolean;
}

/** What makes the plans of a watch in place of the command line, and hears how they go. */
export interface WatchListener extends Listener {
  /** Stands at the top of the terminal. */
  heading: string;
  saved(saves: Save[], edit: Edit): void;
  plan(workspace: Workspace): Promise<Job[]>;
  /** A build is over, or there is none for this reason. */
  idle(refusal?: string): void;
  /** The watch puts here what asks it for a new plan. */
  replan?: () => void;
}

/** Builds, and builds again on every save, until the abort. */
export async function watch(request: Request, abort: AbortSignal, listener?: WatchListener): Promise<void> {
  const session = new Session(request, listener);
  try {
    await untilAborted(session.run(), abort);
  } catch (error) {
    if (!abort.aborted) throw error;
  } finally {
    await session.close();
  }
}

class Session {
  readonly #runner: Runner;
  readonly #kept: KeptWork;
  readonly #origins = new ChangeOrigins();
  readonly #scoreWrites = new ScoreWrites();
  readonly #saves = new Saves(process.cwd(), (changes) => this.#handleSaves(changes));
  #edits?: Edits;
  #wake = (): void => {};
  /** Whether a save has come since the last plan. */
  #due = true;
  /** False if a command's own writing made this build due. */
  #withCommands = true;
  readonly #headFiles = new Set<string>();
  #branches = '';
  /** The jobs on the screen, or none while it shows why there is no plan. */
  #jobs?: Job[];
  #build?: { stop: AbortController; report: Report };
  #opened = false;
  #closed = false;

  constructor(
    private readonly request: Request,
    private readonly listener?: WatchListener,
  ) {
    if (listener) listener.replan = () => this.#askForPlan();
    this.#runner = new Runner(request.flags);
    this.#runner.engraver.onScoreWrote = (file) => this.#scoreWrites.record(file);
    this.#kept = new KeptWork(this.#runner, this.#origins, this.#scoreWrites, (files, changed) => {
      this.#saves.watchFiles(files);
      this.#edits?.keep(files);
      for (const file of changed) this.#saves.markChanged(file);
    });
  }

  async run(): Promise<void> {
    this.#saves.watchFolders([this.request.choices.root], []);
    for (let first = true; !this.#closed; first = false) {
      if (!this.#due) await new Promise<void>((resolve) => (this.#wake = resolve));
      // A command has the terminal, and may be writing the very files that the plan is made from.
      await this.#kept.waitForCommands();
      this.#due = false;
      const jobs = await this.#plan(first);
      if (jobs && !this.#closed) await this.#start(jobs);
    }
  }

  async close(): Promise<void> {
    this.#closed = true;
    this.#cancelBuild();
    this.#saves.close();
    await this.#kept.stopAll();
    await this.#runner.engraver.close();
  }

  /** Forgets the work that a burst of saves has made stale, and asks for a new plan. */
  #handleSaves(changes: Change[]): void {
    const saves = changes.flatMap(({ file, time, isNew }) => {
      if (this.#headFiles.has(file) || this.#runner.writers.has(identity(file))) return [];
      if (this.#mayBeScoresWrite(file)) return [];
      const isRules = moduleFiles().includes(file);
      const isRead = this.#kept.isRead(file);
      const origin = this.#origins.originOf(file, time, isRead || isRules);
      if (this.#scoreWrites.has(file) && origin !== 'user') {
        // A command that tidies up after a score must not start that score again.
        this.#scoreWrites.record(file);
        return [];
      }
      this.#scoreWrites.forget(file);
      return origin === 'job' || (isRules && origin === 'command')
        ? []
        : [{ file, isNew, isRules, isRead, origin, changesProject: isRules || isNew || !isFile(file) }];
    });
    const edit = this.#edits?.in(saves.map(({ file }) => file)) ?? { places: [], words: [] };
    this.#runner.passages?.recordEdits(edit.places);
    this.listener?.saved(saves, edit);
    for (const { file, isNew, isRules, isRead, origin } of saves) {
      debug(`saved: ${shown(file)}`);
      if (isRules) forgetModules();
      if (origin === 'user') this.#kept.recordSave(file);
      this.#forget((work) => {
        if (isRules || (isNew && origin === 'user' && mayHide(work, file))) return true;
        return origin === 'user' ? mayDependOn(work, file, isRead) : changedSinceStart(work, file);
      });
    }
    if (saves.length === 0 && !changes.some(({ file }) => this.#headFiles.has(file))) return;
    this.#withCommands =
      saves.length === 0 || saves.some(({ origin }) => origin !== 'command') || (this.#due && this.#withCommands);
    this.#askForPlan();
  }

  /** Only the end of an engraving tells what it wrote, so a change during one is looked at again then. */
  #mayBeScoresWrite(file: string): boolean {
    if (!this.#scoreWrites.has(file)) return false;
    if (this.#scoreWrites.isAsScoreLeftIt(file)) return true;
    const running = this.#kept.runningEngravings();
    void running?.then(() => this.#saves.markChanged(file));
    return running !== undefined;
  }

  #askForPlan(): void {
    this.#due = true;
    this.#wake();
  }

  async #plan(first: boolean): Promise<Job[] | undefined> {
    const { choices, flags } = this.request;
    const workspace = new Workspace(choices);
    let jobs: Job[] | undefined;
    try {
      const shownLast = this.#jobs?.find((job) => job.kind === 'engraving');
      const current = shownLast && entryOf(shownLast).file;
      const focus = { place: this.#runner.passages?.lastEdit, current };
      const plan = (): Promise<Job[]> => this.listener?.plan(workspace) ?? planRequest(workspace, this.request, focus);
      jobs = await withStoppableRules(workspace, plan);
      if (!this.#edits && (flags.follow || this.listener)) {
        // A save to any source may lead to another score.
        const paths = workspace.catalogueOf(choices.root).paths();
        this.#edits = new Edits();
        this.#edits.keep(paths.map((path) => resolve(path)));
      }
    } catch (error) {
      // A mistake on the command line cannot be fixed by a save.
      if (!(error instanceof (first ? RulesError : UserError))) throw error;
      this.#cancelBuild();
      this.#kept.forget(({ result }) => !result);
      this.#jobs = undefined;
      forgetModules();
      this.#redraw();
      complainOf(error.message);
      if (flags.json) say(resultsAsJson([], false));
      this.#idle(error.message);
    }
    this.#watchSourcesOf(workspace, jobs ?? []);
    const branches = [...new Set(workspace.branches.values())].join('\n');
    if (jobs && branches !== this.#branches) this.#forget(() => true);
    if (jobs) this.#branches = branches;
    return jobs;
  }

  /** Watches all that the plan, or the attempt at one, came from. */
  #watchSourcesOf(workspace: Workspace, jobs: Job[]): void {
    const projects = [...workspace.projects.values()];
    const searched = jobs.flatMap((job) => (job.kind === 'engraving' ? job.searchPath.slice(1) : []));
    const scoresOwn = jobs.flatMap((job) =>
      job.kind === 'engraving' && isTooWideToWatch(job.dir) ? dirname(entryOf(job).file) : [],
    );
    const folders = [...new Set([...projects.map(({ dir }) => dir), ...searched, ...scoresOwn])].filter(isFolder);
    this.#saves.watchFolders(
      [workspace.choices.root, ...folders],
      projects.map(({ outputDir }) => outputDir),
    );
    for (const file of workspace.headFiles) this.#headFiles.add(real(file));
    this.#saves.watchFiles([...moduleFiles(), ...this.#headFiles]);
  }

  async #start(jobs: Job[]): Promise<void> {
    const ids = new Map(jobs.map((job) => [job.id, job]));
    const same = jobs.length === this.#jobs?.length && this.#jobs.every(({ id }) => ids.has(id));
    if (same && this.#build) return;
    this.#cancelBuild();
    // Only the first stage can be taken over as it runs. A changed set of engravings is news to later commands.
    this.#kept.forget(
      ({ job, result }) =>
        !ids.has(job.id) || (!result && job.stage > 0) || (!same && job.kind !== 'engraving' && job.stage > 0),
    );
    await this.#kept.waitForCommands();
    const how = this.#kept.skippingKeptJobs(this.#runner.prepare(jobs), this.#withCommands);
    if (this.#closed) return;
    this.#redraw();
    const build = { stop: new AbortController(), report: new Report(jobs, this.request.flags) };
    [this.#jobs, this.#build] = [jobs, build];
    const listeners = toAll([build.report, this.listener ?? []].flat(), build.stop.signal);
    void schedule(jobs, how, listeners, build.stop.signal).then(async (results) => {
      if (build.stop.signal.aborted) return;
      build.report.summarise(withAbsentPassages(results, this.request.flags.wanted, listeners));
      this.#idle();
      const score = this.request.flags.open && !this.#opened && scoreAmong(results);
      if (!score) return;
      this.#opened = true;
      await openViewer(score);
    });
  }

  #forget(test: (work: Work) => boolean): void {
    if (this.#kept.forget(test)) this.#cancelBuild();
  }

  /** The present build starts nothing more and says nothing more. */
  #cancelBuild(): void {
    this.#build?.stop.abort(BUILD_CANCELLED);
    this.#build?.report.close();
    this.#build = undefined;
  }

  #redraw(): void {
    if (!this.request.flags.json && !this.request.flags.debug) clearScreen(this.listener?.heading);
  }

  #idle(refusal?: string): void {
    this.listener?.idle(refusal);
    setImmediate(collectGarbage);
    const { json, quiet } = this.request.flags;
    if (!json && !quiet)
      say(paint('dim', `Watching for saves (${new Date().toTimeString().slice(0, 8)}). Ctrl-C stops.`));
  }
}

/** None of them hears of a build that has been cancelled. */
function toAll(listeners: Listener[], cancelled: AbortSignal): Listener {
  const hearing = (): Listener[] => (cancelled.aborted ? [] : listeners);
  return {
    started(job) {
      for (const listener of hearing()) listener.started(job);
    },
    finished(result) {
      for (const listener of hearing()) listener.finished(result);
    },
  };
}

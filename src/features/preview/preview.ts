import { resolve } from 'node:path';
import type { Job } from '../../core/plan/job.js';
import { isLive, say } from '../../core/report/terminal.js';
import type { Request } from '../../core/request.js';
import type { Workspace } from '../../core/rules/workspace.js';
import type { Result } from '../../core/run/result.js';
import { isAtLine } from '../../system/diagnostics.js';
import { removeIfEmpty } from '../../system/disk/listing.js';
import { isFile, isFolder } from '../../system/disk/paths.js';
import { once } from '../../system/memoize.js';
import type { Problem } from '../../system/wording/errors.js';
import { notices } from '../../system/wording/notices.js';
import { asExcerpt } from '../excerpt/as-excerpt.js';
import { PassageTracker } from '../excerpt/passage-tracker.js';
import type { Edit } from '../watch/edits.js';
import { Watch } from '../watch/watch.js';
import type { Save, WatchListener } from '../watch/watch-listener.js';
import type { Shown } from './choice.js';
import { Chooser } from './chooser.js';
import { openEditor } from './editors/open-editor.js';
import { FirstLooks, isFirstLook } from './first-look.js';
import { Marks } from './marks.js';
import { openBrowser } from './open-browser.js';
import { PageState } from './page-state.js';
import { planScore } from './plan-score.js';
import type { Cursor } from './protocol.js';
import { Server } from './server.js';

/** Watches, and shows the scores in the browser, until the abort. */
export function preview(request: Request, abort: AbortSignal): Promise<void> {
  return new Preview(request).run(abort);
}

/** Joins a watch to the page: it plans the score that is chosen, and passes the results on. */
class Preview implements WatchListener {
  heading = '';
  /** Absent until the server listens. */
  #watch?: Watch;
  readonly #chooser: Chooser;
  /** For `--follow`, `--bars` and `--at`. */
  readonly #passages: PassageTracker;
  readonly #marks = new Marks();
  readonly #firstLooks = new FirstLooks(this.#marks);
  readonly #page: PageState = new PageState(this.#marks, (state) => this.#server.send('state', state));
  readonly #server = new Server({ show: async (label) => this.#show(label), edit: (at) => this.#edit(at) }, (name) =>
    this.#page.pdfs.contentOf(name),
  );
  /** Output folders created only for LilyPond to run in. They are removed at the end if empty. */
  readonly #newFolders = new Set<string>();
  /** What the present jobs were planned for. */
  #planned?: Shown;
  /** Whether the whole score of this build is done. A first look that comes later is of no use. */
  #hasWholeResult = false;

  constructor(private readonly request: Request) {
    this.#chooser = new Chooser(request);
    this.#passages = new PassageTracker(request.flags.wanted, request.flags.follow);
    notices.on('progress', (_, stage) => this.#page.showProgress(stage));
  }

  async run(abort: AbortSignal): Promise<void> {
    try {
      this.heading = await this.#server.listen(this.request.flags.port);
      this.#watch = new Watch(this.request, this);
      await this.#watch.run(abort);
    } finally {
      this.#server.close();
      for (const folder of this.#newFolders) removeIfEmpty(folder);
    }
  }

  saved(saves: Save[], edit: Edit): void {
    this.#marks.saved(saves, edit);
    this.#passages.recordEdits(edit.places);
    this.#chooser.saved(saves, edit);
  }

  async plan(workspace: Workspace): Promise<Job[]> {
    const shown = await this.#chooser.settle(workspace);
    const jobs = shown ? await this.#jobsFor(workspace, shown) : [];
    this.#planned = shown;
    this.#sendChoice();
    return jobs;
  }

  async #jobsFor(workspace: Workspace, shown: Shown): Promise<Job[]> {
    const { flags, rest } = this.request;
    const { commands, engraving } = await planScore(workspace, shown.score, rest);
    if (!isFolder(engraving.outputDir)) this.#newFolders.add(engraving.outputDir);
    if (flags.follow || flags.wanted) return [...commands, asExcerpt(engraving, this.#passages)];
    return [...commands, ...this.#firstLooks.jobsFor(engraving, shown)];
  }

  started(job: Job): void {
    if (this.#planned && isWholeScore(job)) this.#firstLooks.startedWhole(this.#planned.score.label);
    this.#hasWholeResult = false;
    this.#page.showProgress('');
  }

  finished(result: Result): void {
    const { job, status, diagnostics, reads } = result;
    const shown = this.#planned;
    for (const file of reads?.files ?? []) this.#page.filesRead.add(file);
    if (!shown || (isFirstLook(job) && this.#hasWholeResult)) return;
    if (isWholeScore(job)) {
      this.#firstLooks.stopTiming();
      this.#hasWholeResult = status !== 'skipped';
    }
    if (status === 'ok' && job.kind === 'engraving') {
      this.#firstLooks.engraved(shown.score.label, result);
      this.#page.showEngraving(result, shown);
    }
    // A first look may fail only because it was cut. Without an error at a line, wait for the whole score.
    if (status === 'failed' && (!isFirstLook(job) || diagnostics.some(isAtLine))) this.#page.showFailure(result, shown);
    // The build may still wait for a first look that is of no use now.
    if (this.#hasWholeResult) this.#page.showProgress(undefined);
  }

  idle(planError?: Problem): void {
    if (planError) {
      this.#sendChoice();
      this.#page.showPlanError(planError);
    } else if (!this.#chooser.shown) {
      this.#page.showNoScore();
    }
    const { json, quiet } = this.request.flags;
    if (this.#page.waiting && !json && !quiet) say(this.#page.waiting);
    this.#page.showProgress(undefined);
  }

  #sendChoice(): void {
    this.#announce();
    const labels = this.#chooser.scores.map(({ label }) => label);
    this.#server.send('scores', labels);
    this.#page.showChoice(this.#chooser.shown?.score.label);
  }

  /** Prints the address and opens the browser. This waits for the first plan, since a mistyped target ends mkly. */
  readonly #announce = once(async () => {
    const { json, debug } = this.request.flags;
    const address = this.heading;
    const isHeadingShown = isLive && !json && !debug;
    if (!isHeadingShown) say(json ? JSON.stringify({ preview: address }) : address);
    await openBrowser(address);
  });

  #show(label: string): string | undefined {
    if (!this.#chooser.choose(label)) return 'That score is gone.';
    this.#watch?.replan();
    return undefined;
  }

  async #edit({ file: given, line, char, column }: Cursor): Promise<string | undefined> {
    const file = resolve(given);
    const isValidCursor = [line, char, column].every((number) => Number.isSafeInteger(number) && number >= 0);
    if (!isValidCursor || !this.#page.filesRead.has(file) || !isFile(file))
      return 'mkly opens only the files that a score has read.';
    return openEditor({ file, line, char, column });
  }
}

const isWholeScore = (job: Job): boolean => job.kind === 'engraving' && !isFirstLook(job);

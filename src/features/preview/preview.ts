import { resolve } from 'node:path';
import type { Job } from '../../core/plan/job.js';
import { isLive, say } from '../../core/report/terminal.js';
import type { Request } from '../../core/request.js';
import type { Workspace } from '../../core/rules/workspace.js';
import { outputsOf, type Result } from '../../core/run/result.js';
import { isAtLine, isError } from '../../system/diagnostics.js';
import { removeIfEmpty } from '../../system/disk/listing.js';
import { isFile, isFolder, slashed } from '../../system/disk/paths.js';
import { once } from '../../system/memoize.js';
import type { Problem } from '../../system/wording/errors.js';
import { notices } from '../../system/wording/notices.js';
import { excerptOf } from '../excerpt/describe-excerpt.js';
import type { Edit } from '../watch/edits.js';
import { Watch } from '../watch/watch.js';
import type { Save, WatchListener } from '../watch/watch-listener.js';
import { Choice } from './choice.js';
import { openEditor } from './editors/open-editor.js';
import { messagesOf } from './messages.js';
import { openBrowser } from './open-browser.js';
import type { Cursor, Message, Pages, State } from './protocol.js';
import { isPdf, ServedPdfs } from './served-pdfs.js';
import { Server } from './server.js';

const NO_PAGES: Message = {
  severity: 'error',
  text: 'this score makes no pages',
  hint: 'It needs music outside any variable. If it has a \\midi block, add \\layout { } beside that.',
};
const NO_SCORE_YET = 'There is no score here yet. Save some notes in a .ly file in this folder, and they will appear.';

/** Watches, and shows the scores in the browser, until the abort. */
export function preview(request: Request, abort: AbortSignal): Promise<void> {
  return new Preview(request).run(abort);
}

/** Sends a watch's results to the page, and plans the score that the page asks for. */
class Preview implements WatchListener {
  heading = '';
  /** Absent until the server listens. */
  #watch?: Watch;
  readonly #choice: Choice;
  readonly #pdfs = new ServedPdfs();
  readonly #server = new Server({ show: async (label) => this.#show(label), edit: (at) => this.#edit(at) }, (name) =>
    this.#pdfs.contentOf(name),
  );
  #state: State = { root: slashed(process.cwd()), engraving: '', outcomes: [], messages: [] };
  /** The files that engravings have read. The page may open only these in the editor. */
  readonly #filesRead = new Set<string>();
  /** Output folders created only for LilyPond to run in. They are removed at the end if empty. */
  readonly #newFolders = new Set<string>();
  /** The label of the score that the present jobs were planned for. */
  #plannedScore = '';
  /** Whether the whole score of this build is done. A first look that comes later is of no use. */
  #hasWholeResult = false;

  constructor(private readonly request: Request) {
    this.#choice = new Choice(request);
    notices.on('progress', (_, stage) => this.#update({ engraving: stage }));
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
    this.#choice.saved(saves, edit);
  }

  async plan(workspace: Workspace): Promise<Job[]> {
    const jobs = await this.#choice.plan(workspace);
    for (const job of jobs) {
      if (job.kind === 'engraving' && !isFolder(job.outputDir)) this.#newFolders.add(job.outputDir);
    }
    this.#plannedScore = this.#choice.shown?.label ?? '';
    this.#sendChoice();
    return jobs;
  }

  started(job: Job): void {
    if (job.kind === 'engraving' && !isFirstLook(job)) this.#choice.firstLooks.startedWhole(this.#plannedScore);
    this.#hasWholeResult = false;
    this.#update({ engraving: '' });
  }

  finished(result: Result): void {
    const { job, status, diagnostics, reads } = result;
    for (const file of reads?.files ?? []) this.#filesRead.add(file);
    if (isFirstLook(job) && this.#hasWholeResult) return;
    if (job.kind === 'engraving' && !isFirstLook(job)) {
      this.#choice.firstLooks.stopTiming();
      this.#hasWholeResult = status !== 'skipped';
    }
    if (status === 'ok' && job.kind === 'engraving') this.#showEngraving(result);
    // A first look may fail only because it was cut. Without an error at a line, wait for the whole score.
    if (status === 'failed' && (!isFirstLook(job) || diagnostics.some(isAtLine))) this.#showFailure(result);
    // The build may still wait for a first look that is of no use now.
    if (this.#hasWholeResult) this.#update({ engraving: undefined });
  }

  idle(planError?: Problem): void {
    if (planError) {
      const { message: text, hint } = planError;
      this.#sendChoice();
      this.#update({ messages: [{ severity: 'error', text, hint }], waiting: undefined });
    } else if (!this.#choice.shown) {
      this.#update({ waiting: NO_SCORE_YET, messages: [] });
    }
    const { json, quiet } = this.request.flags;
    if (this.#state.waiting && !json && !quiet) say(this.#state.waiting);
    this.#update({ engraving: undefined });
  }

  #showEngraving(result: Result): void {
    const score = this.#plannedScore;
    this.#choice.firstLooks.engraved(score, result);
    const messages = messagesOf(result.diagnostics, this.#filesRead);
    if (outputsOf(result).length === 0 && this.#state.pages?.score !== score) {
      const waiting = `${score} has no notes yet. Save some, and they will appear.`;
      this.#update({ waiting, messages: [], pages: undefined });
      return;
    }
    if (!outputsOf(result).some(isPdf)) {
      this.#showOutcome(false, [NO_PAGES, ...messages]);
      return;
    }
    const view = isFirstLook(result.job) ? 'firstLook' : 'pages';
    const isAlreadyShown = result.kept && this.#state.pages?.score === score;
    if (!isAlreadyShown) this.#state[view] = this.#pagesOf(result);
    if (view === 'pages') this.#state.firstLook = undefined;
    this.#showOutcome(true, messages);
  }

  #pagesOf(result: Result): Pages {
    const { marks } = this.#choice;
    const score = this.#plannedScore;
    const files = result.reads?.files ?? [];
    return {
      ...(isFirstLook(result.job) ? marks.measure(score, files) : marks.measureAndReset(score, files)),
      formerScore: this.#choice.formerLabel,
      pdfs: this.#pdfs.add(result),
      excerpt: result.aside && excerptOf(result.aside.events)?.description,
    };
  }

  #showFailure({ diagnostics }: Result): void {
    const messages = messagesOf(diagnostics, this.#filesRead);
    // Under --strict, warnings alone fail a score, so they are shown as errors.
    if (!diagnostics.some(isError)) {
      for (const message of messages) message.severity = 'error';
    }
    this.#showOutcome(false, messages);
  }

  #showOutcome(isGood: boolean, messages: Message[]): void {
    const outcomes = new Map(this.#state.outcomes).set(this.#plannedScore, isGood);
    this.#update({ messages, outcomes: [...outcomes], waiting: undefined });
  }

  #sendChoice(): void {
    this.#announce();
    const { scores, shown } = this.#choice;
    const labels = scores.map(({ label }) => label);
    this.#server.send('scores', labels);
    const isSameScore = shown?.label === this.#state.score;
    this.#update(isSameScore ? {} : { score: shown?.label, messages: [], firstLook: undefined, waiting: undefined });
  }

  #update(change: Partial<State>): void {
    this.#state = { ...this.#state, ...change };
    // Messages must not appear over the pages of another score.
    const { pages, score, messages } = this.#state;
    if (pages?.score !== score && messages.length > 0) this.#state.pages = undefined;
    this.#pdfs.keepOnly([this.#state.pages, this.#state.firstLook]);
    this.#server.send('state', this.#state);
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
    const score = this.#choice.scores.find((each) => each.label === label);
    if (!score) return 'That score is gone.';
    if (label !== this.#choice.shown?.label) this.#choice.show(score);
    this.#watch?.replan();
    return undefined;
  }

  async #edit({ file: given, line, char, column }: Cursor): Promise<string | undefined> {
    const file = resolve(given);
    const isValidCursor = [line, char, column].every((number) => Number.isSafeInteger(number) && number >= 0);
    if (!isValidCursor || !this.#filesRead.has(file) || !isFile(file))
      return 'mkly opens only the files that a score has read.';
    return openEditor({ file, line, char, column });
  }
}

const isFirstLook = (job: Job): boolean =>
  job.kind === 'engraving' && job.extensions.some(({ name }) => name.startsWith('first look'));

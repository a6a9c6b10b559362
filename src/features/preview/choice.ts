import { extend } from '../../core/extension.js';
import { expandToScores } from '../../core/plan/expand-targets.js';
import { type EngravingJob, type Job, NAMED } from '../../core/plan/job.js';
import { makePlan } from '../../core/plan/plan.js';
import type { Request } from '../../core/request.js';
import type { Workspace } from '../../core/rules/workspace.js';
import { entryOf, forPdf, type Place, SHARED_FILES } from '../../lilypond/index.js';
import { SOUND_HOOKS } from '../../music/hooks.js';
import { isFile, isLy, isSource } from '../../system/disk/paths.js';
import { wasJustCheckedOut } from '../../system/version-control.js';
import { RulesError, UserError } from '../../system/wording/errors.js';
import { warnOnce } from '../../system/wording/notices.js';
import { asExcerpt } from '../excerpt/as-excerpt.js';
import type { Passage } from '../excerpt/passage.js';
import { PassageTracker } from '../excerpt/passage-tracker.js';
import { onlyPrepares } from '../excerpt/plan-excerpts.js';
import type { Edit } from '../watch/edits.js';
import type { Save } from '../watch/watch-listener.js';
import { FirstLooks } from './first-look.js';
import linkEveryNote from './link-every-note.scm';
import { firstOf, type ListedScore, listScores, readerOf } from './list-scores.js';
import { Marks } from './marks.js';
import { newPlaceOf, type Trace, traceOf, wordsAfterMove } from './moves.js';

/** Keeps track of the score on show, and plans its jobs. */
export class Choice {
  scores: ListedScore[] = [];
  shown?: ListedScore;
  /** The label that the score on show had before it was moved. */
  formerLabel?: string;
  /** The edit that the next engraving is for. */
  edit?: Edit;
  readonly marks = new Marks();
  readonly firstLooks = new FirstLooks(this.marks);
  readonly #passages: PassageTracker;
  #isListStale = true;
  /** Saved places that the score on show does not read. */
  #elsewhere: Place[] = [];
  /** The edit that `#elsewhere` came from. */
  #lastEdit?: Edit;
  /** Kept until the score changes, so that planning again gives the same job ids and restarts nothing. */
  #firstLook?: { passage?: Passage };
  /** The file on show, as it was last seen. */
  #trace?: Trace;
  /** Where that file has gone since the last plan. */
  #movedTo?: string;

  /** A move may change the words of the request. */
  constructor(private request: Request) {
    this.#passages = new PassageTracker(request.flags.wanted, request.flags.follow);
  }

  saved(saves: readonly Save[], edit: Edit): void {
    this.marks.saved(saves, edit);
    this.#passages.recordEdits(edit.places);
    if (saves.some(({ changesProject }) => changesProject)) this.#isListStale = true;
    this.#noticeMove(saves.map(({ file }) => file));
    const changesShownScore = saves.some(({ isRead }) => isRead);
    // A file that is no LilyPond source, such as the rules, may change any score.
    const mayChangeAnyScore = saves.some(({ file }) => !isSource(file));
    if (changesShownScore || mayChangeAnyScore) this.show(this.shown, edit);
    if (changesShownScore || this.#movedTo) return;

    // The next plan turns to the score that reads these files, if it was the user who saved them.
    const sources = saves.map(({ file }) => file).filter((file) => isSource(file) && isFile(file));
    if (sources.length > 0 && !sources.some(wasJustCheckedOut)) {
      this.#elsewhere = [...edit.places, ...sources.map((file): Place => [file, 1, false])];
      this.#lastEdit = edit;
    }
    // A .ly file that is not listed may just have become a score.
    const isListed = (file: string): boolean => this.scores.some((score) => score.file === file);
    if (sources.some((file) => isLy(file) && !isListed(file))) this.#isListStale = true;
  }

  #noticeMove(changed: readonly string[]): void {
    const to = this.#trace && newPlaceOf(this.#trace, changed);
    if (!this.#trace || !to) return;
    this.request = { ...this.request, words: wordsAfterMove(this.request.words, this.#trace.file, to) };
    this.#trace = traceOf(to);
    this.#movedTo = to;
  }

  show(score?: ListedScore, edit?: Edit): void {
    if (score !== this.shown) this.formerLabel = undefined;
    this.shown = score;
    this.edit = edit;
    this.#firstLook = undefined;
    this.#elsewhere = [];
  }

  async plan(workspace: Workspace): Promise<Job[]> {
    const shown = await this.#choose(workspace);
    if (!shown) return [];
    const jobs = await makePlan(workspace, shown.words, this.request.rest, expandToScores).catch((error) => {
      if (isFile(shown.file) || error instanceof RulesError) throw error;
      throw new UserError(`${shown.label} is gone.`, 'Put it back, or choose another score.');
    });
    const engravings = jobs
      .filter((job) => job.kind === 'engraving')
      .filter(({ variant }) => variant === shown.variant);
    const ofFile = engravings.filter((job) => entryOf(job).file === shown.file);
    const job = ofFile.find(({ output }) => output === shown.output) ?? ofFile[0] ?? engravings[0];
    if (!job) throw new UserError(`the rule for ${shown.label} engraves nothing.`, 'Choose another score.');
    return [...jobs.slice(0, jobs.indexOf(job)).filter(onlyPrepares), ...this.#engravingsFor(job, shown)];
  }

  async #choose(workspace: Workspace): Promise<ListedScore | undefined> {
    if (this.#isListStale) this.scores = await listScores(workspace, this.request);
    this.#isListStale = false;
    this.#followMove();
    const [place] = this.shown ? this.#elsewhere.splice(0) : (this.request.flags.wanted?.places ?? []);
    const reader = place && readerOf(workspace, this.scores, place);
    if (reader) this.show(reader, this.#lastEdit);
    this.shown ??= firstOf(this.scores);
    if (this.shown && isFile(this.shown.file)) this.#trace = traceOf(this.shown.file);
    return this.shown;
  }

  #followMove(): void {
    const moved = this.scores.find(({ file, variant }) => file === this.#movedTo && variant === this.shown?.variant);
    this.#movedTo = undefined;
    if (!moved) return;
    const formerLabel = this.shown?.label;
    this.show(moved, this.edit);
    this.formerLabel = formerLabel;
  }

  #engravingsFor(planned: EngravingJob, { label }: ListedScore): EngravingJob[] {
    const { follow, wanted } = this.request.flags;
    const job = forPreview(planned);
    if (follow || wanted) return [asExcerpt(job, this.#passages)];

    this.#firstLook ??= { passage: this.firstLooks.passageFor(job, label, this.edit) };
    const { passage } = this.#firstLook;
    if (!passage) return [job];
    const firstLook = asExcerpt(job, new PassageTracker(passage), `first look ${JSON.stringify(passage)}`);
    return [firstLook, { ...job, trialId: firstLook.id }];
  }
}

/** The job as one run that writes a PDF with a link on every note, outside the output folder. */
function forPreview(job: EngravingJob): EngravingJob {
  const options = forPdf(job.runs);
  const dropped = job.runs.flat().filter((option) => !options.includes(option));
  const asksForOtherFormat = dropped.length > 0 && !dropped.some(({ value }) => value?.includes('pdf'));
  if (asksForOtherFormat) {
    warnOnce('the preview always shows a PDF, so the format that was asked for is left to a build.');
  }
  const hooks = {
    name: 'the preview',
    files: [linkEveryNote, SHARED_FILES.bookContents, SHARED_FILES.followUp, ...SOUND_HOOKS],
  };
  return extend({ ...job, ...NAMED, runs: [options] }, { name: 'preview', hooks, keepsFilesAside: true });
}

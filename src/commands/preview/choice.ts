import { OPENING } from '../../build/passage-tracker.js';
import { entryOf, forPdf, type Passage, type Place } from '../../lilypond/index.js';
import { canCutExcerpts } from '../../lilypond/installations/index.js';
import { type EngravingJob, type Job, NAMED } from '../../plan/job.js';
import { asExcerpt, onlyPrepares } from '../../plan/only-excerpts.js';
import { makePlan } from '../../plan/plan.js';
import type { Workspace } from '../../rules/workspace.js';
import { isFile, isLy, isSource } from '../../system/disk/paths.js';
import { RulesError, UserError } from '../../system/wording/errors.js';
import { warnOnce } from '../../system/wording/notices.js';
import type { Request } from '../request/arguments.js';
import type { Edit } from '../watch/edits.js';
import type { Save } from '../watch/watch.js';
import linkEveryNote from './link-every-note.scm';
import { firstOf, type ListedScore, listScores, readerOf } from './list-scores.js';

/** A score that takes longer gets a first look. Until it has been timed, its weight decides. */
const [SLOW_SECONDS, HEAVY] = [3, 300_000];

/** Keeps track of the score on show, and plans its jobs. */
export class Choice {
  scores: ListedScore[] = [];
  shown?: ListedScore;
  /** The save that the next pages answer. */
  edit?: Edit;
  /** How long each whole score took. */
  readonly seconds = new Map<string, number>();
  /** The movement of each score's last first look, where the next one looks first. */
  readonly lastMovement = new Map<string, number>();
  #isListStale = true;
  /** Saved places that the score on show does not read. */
  #elsewhere: Place[] = [];
  #lastEdit?: Edit;
  /** Stays the same until the score has to be engraved again, so that a needless plan restarts nothing. */
  #firstLook?: { passage?: Passage };

  constructor(private readonly request: Request) {}

  saved(saves: readonly Save[], edit: Edit): void {
    this.#isListStale ||= saves.some(({ changesProject }) => changesProject);
    if (saves.some(({ isRead, file }) => isRead || !isSource(file))) this.show(this.shown, edit);
    if (saves.some(({ isRead }) => isRead)) return;
    const sources = saves.filter(({ file }) => isSource(file) && isFile(file));
    this.#elsewhere = [...edit.places, ...sources.map(({ file }): Place => [file, 1, false])];
    if (sources.length > 0) this.#lastEdit = edit;
    // It may just have become a score.
    this.#isListStale ||= sources.some(({ file }) => isLy(file) && !this.scores.some((score) => score.file === file));
  }

  show(score?: ListedScore, edit?: Edit): void {
    [this.shown, this.edit, this.#firstLook, this.#elsewhere] = [score, edit, undefined, []];
  }

  async plan(workspace: Workspace): Promise<Job[]> {
    const shown = await this.#choose(workspace);
    const jobs = await makePlan(workspace, shown.words, this.request.rest).catch((error) => {
      if (isFile(shown.file) || error instanceof RulesError) throw error;
      throw new UserError(`${shown.label} is gone.\nPut it back, or choose another score.`);
    });
    const engravings = jobs
      .filter((job) => job.kind === 'engraving')
      .filter(({ variant }) => variant === shown.variant);
    const ofFile = engravings.filter((job) => entryOf(job).file === shown.file);
    const job = ofFile.find(({ output }) => output === shown.output) ?? ofFile[0] ?? engravings[0];
    if (!job) throw new UserError(`the rule for ${shown.label} engraves nothing.\nChoose another score.`);
    return [...jobs.slice(0, jobs.indexOf(job)).filter(onlyPrepares), ...this.#engravingsFor(job, shown)];
  }

  async #choose(workspace: Workspace): Promise<ListedScore> {
    if (this.#isListStale) this.scores = await listScores(workspace, this.request);
    this.#isListStale = false;
    const [place] = this.shown ? this.#elsewhere.splice(0) : (this.request.flags.wanted?.places ?? []);
    const reader = place && readerOf(workspace, this.scores, place);
    if (reader) this.show(reader, this.#lastEdit);
    this.shown ??= firstOf(this.scores);
    return this.shown;
  }

  #engravingsFor(given: EngravingJob, { label }: ListedScore): EngravingJob[] {
    const { follow, wanted } = this.request.flags;
    const options = forPdf(given.runs);
    const asked = given.runs.flat().filter((option) => !options.includes(option));
    if (asked.length > 0 && !asked.some(({ value }) => value?.includes('pdf')))
      warnOnce('the preview always shows a PDF, so the format that was asked for is left to a build.');
    const job = { ...given, keepsFilesAside: true, extraHooks: [linkEveryNote], ...NAMED, runs: [options] };
    if (follow || wanted) return [asExcerpt(job)];

    const timed = this.seconds.get(label);
    const isSlow = timed === undefined ? job.catalogue.library.weight(entryOf(job)) > HEAVY : timed > SLOW_SECONDS;
    const places = this.edit?.places ?? [];
    const movement = this.lastMovement.get(label);
    const wantedFirst = places.length > 0 ? { places, movement } : this.edit ? undefined : OPENING;
    this.#firstLook ??= { passage: isSlow && canCutExcerpts(job.lilypond.version) ? wantedFirst : undefined };
    const { passage: firstLook } = this.#firstLook;
    if (!firstLook) return [job];
    const id = job.id + JSON.stringify(firstLook);
    return [
      { ...asExcerpt(job), id, passage: firstLook },
      // The whole score has every error that its first look had.
      { ...job, stage: job.stage + 1, skipAfterErrorIn: id },
    ];
  }
}

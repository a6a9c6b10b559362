import type { EngravingJob, Job } from '../../core/plan/job.js';
import { removeFilesAside } from '../../core/publish/aside.js';
import type { Result } from '../../core/run/result.js';
import { entryOf, type SourcePosition } from '../../lilypond/index.js';
import { asExcerpt, canCutExcerpts } from '../excerpt/as-excerpt.js';
import { excerptOf } from '../excerpt/describe-excerpt.js';
import type { Passage } from '../excerpt/passage.js';
import { OPENING } from '../excerpt/passage.js';
import { PassageTracker } from '../excerpt/passage-tracker.js';
import { isSpacingOnly } from './changed-words.js';
import type { Shown } from './choice.js';
import type { Marks } from './marks.js';

const SLOW_SECONDS = 2;
/** Until a score has been timed, it counts as slow if its sources weigh more than this. */
const SLOW_WEIGHT = 300_000;

const FIRST_LOOK = 'first look';

export const isFirstLook = (job: Job): boolean =>
  job.kind === 'engraving' && job.extensions.some(({ name }) => name.startsWith(FIRST_LOOK));

/** Decides which scores get a first look: a few bars, shown while the whole score is engraved. */
export class FirstLooks {
  /** By the label of each score that has been timed. */
  readonly #isSlow = new Map<string, boolean>();
  /** The movement that each score's last excerpt was in. The next excerpt is looked for there first. */
  readonly #lastMovement = new Map<string, number>();
  /** Planning again for the same reason must give the same job ids, or the engravings would start over. */
  readonly #passages = new WeakMap<Shown, Passage | undefined>();
  #lastId?: string;
  #timer?: NodeJS.Timeout;

  constructor(private readonly marks: Marks) {}

  /** The job, after its first look if it gets one. */
  jobsFor(job: EngravingJob, shown: Shown): EngravingJob[] {
    if (!this.#passages.has(shown)) this.#passages.set(shown, this.#passageFor(job, shown));
    const passage = this.#passages.get(shown);
    if (!passage) return [job];
    const firstLook = asExcerpt(job, new PassageTracker(passage), `${FIRST_LOOK} ${JSON.stringify(passage)}`);
    // Each passage is a job of its own, so nothing else would remove the files of the one before.
    if (this.#lastId && this.#lastId !== firstLook.id) removeFilesAside(this.#lastId);
    this.#lastId = firstLook.id;
    return [firstLook, { ...job, trialId: firstLook.id }];
  }

  /** A save may cancel every run of a long score, so it counts as slow before it has ever finished. */
  startedWhole(label: string): void {
    this.stopTiming();
    this.#timer = setTimeout(() => this.#isSlow.set(label, true), SLOW_SECONDS * 1000).unref();
  }

  stopTiming(): void {
    clearTimeout(this.#timer);
  }

  engraved(label: string, { aside, seconds }: Result): void {
    const excerpt = aside && excerptOf(aside.events);
    if (!excerpt) this.#isSlow.set(label, seconds > SLOW_SECONDS);
    else this.#lastMovement.set(label, excerpt.movement);
  }

  /** The edited bars of a slow score or, before any edit, its opening. */
  #passageFor(job: EngravingJob, { score: { label }, edit }: Shown): Passage | undefined {
    const isSlow = this.#isSlow.get(label) ?? job.catalogue.library.weight(entryOf(job)) > SLOW_WEIGHT;
    if (!isSlow || !canCutExcerpts(job.lilypond.version)) return undefined;
    if (!edit) return OPENING;
    // An editor may tidy a whole file's white space just after a save. The marked notes are still what matters.
    const savedFiles = edit.revisions.map(({ file }) => file);
    const [marked] = edit.revisions.every(isSpacingOnly) ? this.marks.measure(label, savedFiles).changed : [];
    const places: SourcePosition[] = marked ? [[marked.file, marked.line, marked.from]] : edit.places;
    return places.length > 0 ? { places, movement: this.#lastMovement.get(label) } : undefined;
  }
}

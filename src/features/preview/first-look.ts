import type { EngravingJob } from '../../core/plan/job.js';
import type { Result } from '../../core/run/result.js';
import { entryOf, type Place } from '../../lilypond/index.js';
import { canCutExcerpts } from '../excerpt/as-excerpt.js';
import { excerptOf } from '../excerpt/describe-excerpt.js';
import type { Passage } from '../excerpt/passage.js';
import { OPENING } from '../excerpt/passage.js';
import type { Edit } from '../watch/edits.js';
import { isSpacingOnly } from './changed-words.js';
import type { Marks } from './marks.js';

const SLOW_SECONDS = 2;
/** Until a score has been timed, it counts as slow if its sources weigh more than this. */
const SLOW_WEIGHT = 300_000;

/** Decides which scores get a first look: a few bars, shown while the whole score is engraved. */
export class FirstLooks {
  /** By the label of each score that has been timed. */
  readonly #isSlow = new Map<string, boolean>();
  /** The movement that each score's last excerpt was in. The next excerpt is looked for there first. */
  readonly #lastMovement = new Map<string, number>();
  #timer?: NodeJS.Timeout;

  constructor(private readonly marks: Marks) {}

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
  passageFor(job: EngravingJob, label: string, edit?: Edit): Passage | undefined {
    const isSlow = this.#isSlow.get(label) ?? job.catalogue.library.weight(entryOf(job)) > SLOW_WEIGHT;
    if (!isSlow || !canCutExcerpts(job.lilypond.version)) return undefined;
    if (!edit) return OPENING;
    // An editor may tidy a whole file's white space just after a save. The marked notes are still what matters.
    const savedFiles = edit.revisions.map(({ file }) => file);
    const [marked] = edit.revisions.every(isSpacingOnly) ? this.marks.measure(label, savedFiles).changed : [];
    const places: Place[] = marked ? [[marked.file, marked.line, marked.from]] : edit.places;
    return places.length > 0 ? { places, movement: this.#lastMovement.get(label) } : undefined;
  }
}

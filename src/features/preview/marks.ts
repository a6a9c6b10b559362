import { isSource, slashed } from '../../system/disk/paths.js';
import { wasJustCheckedOut } from '../../system/version-control.js';
import type { Edit, Revision } from '../watch/edits.js';
import type { Save } from '../watch/watch-listener.js';
import { changedWords, isSpacingOnly, respaced } from './changed-words.js';
import type { Pages } from './protocol.js';

type Marked = Pick<Pages, 'score' | 'changed' | 'editNumber'>;

/** Finds the words to mark: those that have changed since the pages last shown, over any number of saves. */
export class Marks {
  /** By file, the changes that no pages have shown yet. */
  readonly #unshown = new Map<string, Revision>();
  /** Whether the score has read a changed file that has no words to mark, such as Scheme or a picture. */
  #hasOtherChange = false;
  #editCount = 0;
  #lastShown?: Marked;

  saved(saves: readonly Save[], { revisions }: Edit): void {
    for (const revision of revisions) {
      const { before } = this.#unshown.get(revision.file) ?? revision;
      this.#unshown.set(revision.file, { ...revision, before });
    }
    for (const { file, isRead } of saves) {
      if (isRead && !isSource(file)) this.#hasOtherChange = true;
      // What a checkout does to other scores is not the user's edit.
      if (!isRead && isSource(file) && wasJustCheckedOut(file)) this.#unshown.delete(slashed(file));
    }
    if (!revisions.every(isSpacingOnly)) this.#editCount++;
  }

  /** The marks for new pages of a score, which reads these files. */
  measure(score: string, files: readonly string[]): Marked {
    const revisions = [...new Set(files.map(slashed))].flatMap((file) => this.#unshown.get(file) ?? []);
    const last = this.#lastShown;
    // An editor may tidy the white space just after a save, which must not take the marks away.
    if (last?.score === score && !this.#hasOtherChange && revisions.every(isSpacingOnly)) {
      return { ...last, changed: revisions.reduce(respaced, last.changed) };
    }
    return { score, changed: revisions.flatMap(changedWords), editNumber: this.#editCount };
  }

  /** The same, for pages from which the next marks are measured. */
  measureAndReset(score: string, files: readonly string[]): Marked {
    this.#lastShown = this.measure(score, files);
    this.#hasOtherChange = false;
    for (const file of files) this.#unshown.delete(slashed(file));
    return this.#lastShown;
  }
}

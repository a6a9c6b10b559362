import type { Request } from '../../core/request.js';
import type { Workspace } from '../../core/rules/workspace.js';
import type { SourcePosition } from '../../lilypond/index.js';
import { isFile, isLy, isSource } from '../../system/disk/paths.js';
import { wasJustCheckedOut } from '../../system/version-control.js';
import type { Edit } from '../watch/edits.js';
import type { Save } from '../watch/watch-listener.js';
import { afterSaves, type Choice, type Shown, settle, showing, shownOf } from './choice.js';
import { firstOf, type ListedScore, listScores, readerOf } from './list-scores.js';
import type { Trace } from './moves.js';
import { newPlaceOf, traceOf, wordsAfterMove } from './moves.js';

/** Keeps the list of scores and the choice among them up to date with the disk. */
export class Chooser {
  scores: ListedScore[] = [];
  #isListStale = true;
  #choice: Choice = { name: 'undecided' };
  /** The file on show, as it was last seen. */
  #trace?: Trace;

  /** A move may change the words of the request. */
  constructor(private request: Request) {}

  get shown(): Shown | undefined {
    return shownOf(this.#choice);
  }

  saved(saves: readonly Save[], edit: Edit): void {
    const files = saves.map(({ file }) => file);
    const sources = files.filter((file) => isSource(file) && isFile(file));
    const isRead = saves.some((save) => save.isRead);
    const place = isRead ? undefined : editedPlace(sources, edit);
    const hasOtherFile = !files.every(isSource);
    this.#choice = afterSaves(this.#choice, { edit, isRead, hasOtherFile, movedTo: this.#followMove(files), place });

    const mayHaveBecomeScore = (file: string): boolean =>
      isLy(file) && !this.scores.some((score) => score.file === file);
    if (saves.some(({ changesProject }) => changesProject) || (!isRead && sources.some(mayHaveBecomeScore))) {
      this.#isListStale = true;
    }
  }

  /** Returns false if there is no such score. */
  choose(label: string): boolean {
    const score = this.scores.find((each) => each.label === label);
    if (score && label !== this.shown?.score.label) this.#choice = showing({ score });
    return score !== undefined;
  }

  async settle(workspace: Workspace): Promise<Shown | undefined> {
    if (this.#isListStale) this.scores = await listScores(workspace, this.request);
    this.#isListStale = false;
    const { scores, request } = this;
    const [asked] = request.flags.wanted?.places ?? [];
    this.#choice = settle(this.#choice, {
      first: () => (asked && readerOf(workspace, scores, asked)) ?? firstOf(scores),
      at: (file, variant) => scores.find((score) => score.file === file && score.variant === variant),
      readerOf: (place) => readerOf(workspace, scores, place),
    });
    const file = this.shown?.score.file;
    if (file && isFile(file)) this.#trace = traceOf(file);
    return this.shown;
  }

  /** Returns where the file on show has gone, if it is one of these. */
  #followMove(changed: readonly string[]): string | undefined {
    const to = this.#trace && newPlaceOf(this.#trace, changed);
    if (!this.#trace || !to) return undefined;
    this.request = { ...this.request, words: wordsAfterMove(this.request.words, this.#trace.file, to) };
    this.#trace = traceOf(to);
    return to;
  }
}

function editedPlace(sources: readonly string[], edit: Edit): SourcePosition | undefined {
  const [first] = sources;
  if (!first || sources.some(wasJustCheckedOut)) return undefined;
  return edit.places[0] ?? [first, 1, false];
}

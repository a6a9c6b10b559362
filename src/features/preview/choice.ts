import type { SourcePosition } from '../../lilypond/index.js';
import type { Edit } from '../watch/edits.js';
import type { ListedScore } from './list-scores.js';
/**
 * Which score the preview shows. A save may move the choice on from `showing`, and each plan settles it again.
 *
 *                                its file is moved
 *                  settle      ---------------------> moved ------+
 *     undecided ----------> showing                               | settle
 *                           ^  ---------------------> turning ----+
 *                           |    another source is saved          |
 *                           +-------------------------------------+
 */
export type Choice =
  | { name: 'undecided' }
  | { name: 'showing'; shown: Shown }
  /** The file on show is now at `to`. */
  | { name: 'moved'; shown: Shown; to: string }
  /** The user has edited a source that the score on show does not read. */
  | { name: 'turning'; shown: Shown; place: SourcePosition; edit: Edit };

/** A score on show. There is a new such object whenever it is to be engraved for a new reason. */
export interface Shown {
  score: ListedScore;
  /** The edit that it is engraved for. */
  edit?: Edit;
  /** The label that it had before it was moved. */
  formerLabel?: string;
}

/** What a burst of saves means for the choice. */
export interface Saved {
  edit: Edit;
  /** Whether the score on show reads one of the files. */
  isRead: boolean;
  /** Whether one of them is no LilyPond source. Such a file, like the rules, may change any score. */
  hasOtherFile: boolean;
  /** Where the file on show has gone. */
  movedTo?: string;
  /** Where the user, and not a checkout, changed a source. */
  place?: SourcePosition;
}

export const shownOf = (choice: Choice): Shown | undefined => (choice.name === 'undecided' ? undefined : choice.shown);

export const showing = (shown: Shown): Choice => ({ name: 'showing', shown });

export function afterSaves(choice: Choice, { edit, isRead, hasOtherFile, movedTo, place }: Saved): Choice {
  if (choice.name === 'undecided') return choice;
  const mayHaveChanged = isRead || hasOtherFile;
  const shown = mayHaveChanged ? { ...choice.shown, edit } : choice.shown;
  const to = movedTo ?? (choice.name === 'moved' ? choice.to : undefined);
  if (to) return { name: 'moved', shown, to };
  if (place && !isRead) return { name: 'turning', shown, place, edit };
  return mayHaveChanged ? showing(shown) : choice;
}

/** How to find a score among those that the project has now. */
export interface Finder {
  first(): ListedScore | undefined;
  at(file: string, variant?: string): ListedScore | undefined;
  readerOf(place: SourcePosition): ListedScore | undefined;
}

/** The result is `showing`, or `undecided` if there is no score yet. */
export function settle(choice: Choice, find: Finder): Choice {
  switch (choice.name) {
    case 'undecided': {
      const score = find.first();
      return score ? showing({ score }) : choice;
    }
    case 'showing':
      return choice;
    case 'moved': {
      const { score: old, edit } = choice.shown;
      const score = find.at(choice.to, old.variant);
      return showing(score ? { score, edit, formerLabel: old.label } : choice.shown);
    }
    case 'turning': {
      const score = find.readerOf(choice.place);
      return showing(score ? { score, edit: choice.edit } : choice.shown);
    }
  }
}

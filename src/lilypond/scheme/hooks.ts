import type { Diagnostic } from '../../system/diagnostics.js';
import type { MatchPhrase } from '../log/phrases.js';
import type { Events } from './events.js';
import bookContents from './hooks/book-contents.scm';
import followUp from './hooks/follow-up.scm';
import runIdly from './hooks/run-idly.scm';
import type { Datum } from './to-scheme.js';

/** Scheme that is added to a run. It is loaded after the usual hooks, and may use what they give. */
export interface Hooks {
  /** What they are for, as in "excerpts". Hooks of one name must have the same files. */
  name: string;
  /** The text of each file, in order. A file that other hooks list too is loaded once. */
  files: readonly string[];
  /** The Scheme reads each with `(config "name")`. A worker gets new ones for each score. */
  parameters?: Record<string, Datum>;
  /** Whether the result would be wrong without them. The run then fails if they do not load, and no retry drops them. */
  isRequired?: boolean;
  /** Whether they engrave only a few bars, which need no garbage collector and show no progress. */
  isBrief?: boolean;
  /** The English wordings of those messages of LilyPond's that `hides` looks for. */
  phrases?: readonly string[];
  /** Whether a message is caused by these hooks, and not by the score. */
  hides?(diagnostic: Diagnostic, events: Events, matchPhrase: MatchPhrase): boolean;
}

/** Files that not every run has, for any hooks to list. */
export const SHARED_FILES = { bookContents, followUp, runIdly };

import { EXCERPT_HOOKS } from '../excerpts/scheme-files.js';
import { type Datum, toScheme } from '../invocation/to-scheme.js';
import base from './base.scm';
import scores from './book-contents.scm';
import pages from './check-pages.scm';
import versions from './compatibility.scm';
import disguise from './disguise.scm';
import divert from './divert-books.scm';
import files from './file-access.scm';
import collector from './garbage-collector.scm';
import lazy from './lazy-loading.scm';
import messages from './messages.scm';
import progress from './progress.scm';

/** What the hooks are told of one run. Paths are absolute, with forward slashes. */
export type Briefing = {
  input: string;
  projectDir: string;
  workDir: string;
  stagingDir: string;
  tempDir: string;
  notesFile: string;
  /** What the score is to see of how LilyPond was started. */
  commandLine: string[];
  commandLineCode: string;
  /** LilyPond's messages, for it to translate. */
  phrases: string[];
  /** The paper size that the output is named after. */
  paper: string | false;
  showsProgress: boolean;
  /** The fields of `Wanted`, for an excerpt. */
  excerpt: [string, Datum][] | false;
};

/** The Scheme that runs inside LilyPond. A LilyPond that cannot take all the hooks gets those that protect files. */
export const ESSENTIAL_HOOKS = [versions, base, collector, divert].join('\n');
export const HOOKS = [ESSENTIAL_HOOKS, disguise, messages, files, pages].join('\n');

export function hooksFor({ excerpt, showsProgress }: Briefing): string {
  if (excerpt) return [HOOKS, scores, EXCERPT_HOOKS].join('\n');
  return showsProgress ? [HOOKS, scores, progress].join('\n') : HOOKS;
}

/** A hook that this LilyPond cannot load is left out. */
export const loadedLazily = (hooks: string): string =>
  `${lazy}\n(for-each (lambda (form) (false-if-exception (load-lazily form))) '(${hooks}))`;

export const briefingToScheme = (briefing: Briefing): string => toScheme(Object.entries(briefing));

const LOAD =
  '(set-current-module (make-module 0 (list (resolve-module (quote (lily)))))) (primitive-load (getenv "MKLY_HOOKS"))';

/** Loads the file `$MKLY_HOOKS` into a module of its own. A LilyPond whose insides differ must still engrave. */
export const LOAD_HOOKS = [
  '-e',
  `(catch #t (lambda () (save-module-excursion (lambda () ${LOAD}))) (lambda _ (if (getenv "MKLY_COLLECTOR") (gc-enable))))`,
];

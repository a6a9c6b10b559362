import type { Briefing } from './briefing.js';
import asciiNames from './hooks/ascii-names.scm';
import attachments from './hooks/attachments.scm';
import base from './hooks/base.scm';
import bookContents from './hooks/book-contents.scm';
import checkPages from './hooks/check-pages.scm';
import commandLine from './hooks/command-line.scm';
import compatibility from './hooks/compatibility.scm';
import divertBooks from './hooks/divert-books.scm';
import failureDetails from './hooks/failure-details.scm';
import fileAccess from './hooks/file-access.scm';
import garbageCollector from './hooks/garbage-collector.scm';
import lazyLoading from './hooks/lazy-loading.scm';
import messages from './hooks/messages.scm';
import newerPatch from './hooks/newer-patch.scm';
import progress from './hooks/progress.scm';
import unresolvedPaths from './hooks/unresolved-paths.scm';
import { EXCERPT_HOOKS } from './scheme-files.js';

/** The Scheme that runs inside LilyPond. A LilyPond that cannot take all the hooks gets these, which protect files. */
export const ESSENTIAL_HOOKS = [compatibility, base, garbageCollector, divertBooks, asciiNames].join('\n');

export const HOOKS = [
  ESSENTIAL_HOOKS,
  commandLine,
  attachments,
  messages,
  failureDetails,
  newerPatch,
  unresolvedPaths,
  fileAccess,
  checkPages,
].join('\n');

export function hooksFor({ excerpt, showsProgress }: Briefing): string {
  if (excerpt) return [HOOKS, bookContents, EXCERPT_HOOKS].join('\n');
  return showsProgress ? [HOOKS, bookContents, progress].join('\n') : HOOKS;
}

/** A hook that this LilyPond cannot load is left out. What is `vital` loads whole, or not at all. */
export const loadedLazily = (hooks: string, vital = ''): string => `${lazyLoading}
(for-each (lambda (form) (false-if-exception (load-lazily form))) '(${hooks}))
(for-each load-lazily '(${vital}))`;

const LOAD =
  '(set-current-module (make-module 0 (list (resolve-module (quote (lily)))))) (primitive-load (getenv "MKLY_HOOKS"))';

/** Loads the file `$MKLY_HOOKS` into a module of its own. A LilyPond whose insides differ must still engrave. */
export const LOAD_HOOKS = [
  '-e',
  `(catch #t (lambda () (save-module-excursion (lambda () ${LOAD}))) (lambda _ (if (getenv "MKLY_COLLECTOR") (gc-enable))))`,
];

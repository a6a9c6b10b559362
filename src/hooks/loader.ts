import { EXCERPT_HOOKS } from '../excerpts/scheme-files.js';
import asciiNames from './ascii-names.scm';
import attachments from './attachments.scm';
import base from './base.scm';
import bookContents from './book-contents.scm';
import type { Briefing } from './briefing.js';
import checkPages from './check-pages.scm';
import compatibility from './compatibility.scm';
import disguise from './disguise.scm';
import divertBooks from './divert-books.scm';
import failureDetails from './failure-details.scm';
import fileAccess from './file-access.scm';
import garbageCollector from './garbage-collector.scm';
import lazyLoading from './lazy-loading.scm';
import messages from './messages.scm';
import newerPatch from './newer-patch.scm';
import progress from './progress.scm';
import strayPaths from './stray-paths.scm';

/** The Scheme that runs inside LilyPond. A LilyPond that cannot take all the hooks gets these, which protect files. */
export const ESSENTIAL_HOOKS = [compatibility, base, garbageCollector, divertBooks, asciiNames].join('\n');

export const HOOKS = [
  ESSENTIAL_HOOKS,
  disguise,
  attachments,
  messages,
  failureDetails,
  newerPatch,
  strayPaths,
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

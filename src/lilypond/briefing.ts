import base from './hooks/base.scm';
import disguise from './hooks/disguise.scm';
import divert from './hooks/divert.scm';
import files from './hooks/files.scm';
import messages from './hooks/messages.scm';
import pages from './hooks/pages.scm';
import { toScheme } from './scheme.js';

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
};

/** The Scheme that runs inside LilyPond under both engines. */
export const HOOKS = [base, divert, disguise, messages, files, pages].join('\n');

export const briefingToScheme = (briefing: Briefing): string => toScheme(Object.entries(briefing));

/** Loads the file `$MKLY_HOOKS` into a module of its own. A LilyPond whose insides differ must still engrave. */
export const LOAD_HOOKS = [
  '-e',
  '(false-if-exception (save-module-excursion (lambda () (set-current-module (make-module 0 (list (resolve-module (quote (lily)))))) (primitive-load (getenv "MKLY_HOOKS")))))',
];

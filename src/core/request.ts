import type { EngineName } from '../lilypond/index.js';
import type { Choices } from './rules/workspace.js';

/** What the command line asks for. */
export interface Request {
  flags: Flags;
  choices: Choices;
  /** Folders and targets. */
  words: string[];
  /** What follows `--`. */
  rest: string[];
}

/** Each feature adds the types of its own flags to this. */
export interface Flags {
  jobs: number;
  engine: EngineName;
  failFast?: boolean;
  strict?: boolean;
  dryRun?: boolean;
  list?: boolean;
  json?: boolean;
  open?: boolean;
  quiet?: boolean;
  debug?: boolean;
}

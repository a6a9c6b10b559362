import { resolve } from 'node:path';
import type { Installation } from '../installations/installation.js';
import type { Hooks } from '../scheme/hooks.js';
import type { Catalogue } from '../sources/catalogue.js';
import type { Entry } from '../sources/library.js';
import type { Option } from './lilypond-options.js';

/** What is to be engraved, and where. */
export interface Score {
  lilypond: Installation;
  /** The project's folder. */
  dir: string;
  /** The folder where mkly started. */
  rootDir: string;
  /** Relative to `dir`. */
  input: string;
  /** Absolute. */
  outputDir: string;
  /** Relative to `outputDir`, without extension. */
  output: string;
  /** Absolute. Without it, the score runs in the folder that it is written to. */
  workDir?: string;
  /** The paper size, if `output` is named after it. */
  paperInName?: string;
  /** Added to the names of \books that the score names itself, to keep apart its paper sizes and other forms. */
  lyBookSuffix?: string;
  /** Whether the file is skipped if it turns out not to be a score. True for a file that no target named. */
  isOptional?: boolean;
  /** Whether an `\include` somewhere in the project may mean this optional file. */
  mayBeIncluded?: boolean;
  /** What features add to the usual hooks. */
  hooks: readonly Hooks[];
  /** The options for each LilyPond run that the score needs. */
  runs: Option[][];
  catalogue: Catalogue;
  /** Where LilyPond starts, and then the -I folders. */
  searchPath: string[];
  /** Where plain LilyPond would look from `rootDir`. Absent if the user chose `workDir`, and so wants no comparison. */
  plainSearchPath?: string[];
  tolerate?: readonly (string | RegExp)[];
  /** The command-line arguments that select this score, from `rootDir`. */
  words: string[];
}

export const entryOf = ({ dir, input, searchPath }: Score): Entry => ({ file: resolve(dir, input), searchPath });

/** A position in a source. Lines count from 1, and columns from 0. */
export type SourcePosition = [file: string, line: number, column: number | false];

import { resolve } from 'node:path';
import type { Installation } from '../installations/installation.js';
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
  /** From `dir`. */
  input: string;
  /** Absolute. */
  outputDir: string;
  /** From `outputDir`, without extension. */
  output: string;
  /** Absolute. Without it, the score runs in the folder that it is written to. */
  workDir?: string;
  /** The paper size, if `output` is named after it. */
  paperInName?: string;
  /** For the books that the score names itself, where it is engraved on several papers. */
  bookSuffix?: string;
  /** Whether the file may turn out to be no score, and then be left out. That is so if nobody named it. */
  isOptional?: boolean;
  /** Whether an `\include` somewhere in the project may mean this optional file. */
  mayBeIncluded?: boolean;
  /** Scheme that a feature adds to the usual hooks. It is loaded after them, and may use what they give. */
  extraHooks?: string[];
  /** The options of each run of LilyPond that it takes. */
  runs: Option[][];
  catalogue: Catalogue;
  /** Where LilyPond starts, and then the -I folders. */
  searchPath: string[];
  /** Where plain LilyPond would look from `rootDir`. Absent if the user chose `workDir`, and so wants no comparison. */
  plainSearchPath?: string[];
  tolerate?: readonly (string | RegExp)[];
  /** What names it on a command line, from where mkly started. */
  words: string[];
}

export const entryOf = ({ dir, input, searchPath }: Score): Entry => ({ file: resolve(dir, input), searchPath });

/** A file, a line from 1, and perhaps a character on it from 0. */
export type Place = [file: string, line: number, column: number | false];

/** Which bars to engrave. The first of `places`, `numbers` and `positions` that the score has counts. */
export type Passage = {
  places?: Place[];
  /** From 1. `numbers` are looked for only there, and `places` and `positions` there first. */
  movement?: number;
  /** The printed numbers of the first and last bar. */
  numbers?: [number, number];
  /** The same as counted from 0, whatever is printed. Any score has these, or the nearest. */
  positions?: [number, number];
  /** The number of a movement to engrave uncut, in place of all that. */
  whole?: number;
};

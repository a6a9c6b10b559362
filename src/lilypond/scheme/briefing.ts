import { type Datum, toScheme } from './to-scheme.js';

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
  /** On an untested series, a check could misfire. */
  checksPages: boolean;
  /** Whether it can do without the garbage collector. */
  isShort: boolean;
  showsProgress: boolean;
  /** The fields of `Passage`, for an excerpt. */
  excerpt: [string, Datum][] | false;
};

export const briefingToScheme = (briefing: Briefing): string => toScheme(Object.entries(briefing));

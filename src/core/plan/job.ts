import { posix } from 'node:path';
import type { Option, Score } from '../../lilypond/index.js';
import type { IncludeSearch } from '../../lilypond/sources/index.js';
import type { Diagnostic } from '../../system/diagnostics.js';
import { shown } from '../../system/disk/paths.js';
import type { Extension } from '../extension.js';
import type { OwnFileTest } from '../feature.js';
import type { Suffixes } from '../rules/suffixes.js';
import type { Result } from '../run/result.js';
import type { Shared } from '../run/run-engraving.js';

/** A plan is a list of jobs, in an order in which they can run one by one. */
export type Job = EngravingJob | FeatureJob | CleaningJob | CommandJob | FunctionJob;

export interface JobBase {
  /** The same for the same work, from one plan to the next. */
  id: string;
  target: string;
  /** The values of the options that have several, as in `paper=a4`. */
  variant?: string;
  /** The label of its edition. */
  edition?: string;
  /** The project's folder. */
  dir: string;
  /** The jobs of one stage may run side by side, once every earlier stage is over. */
  stage: number;
  /** The id of a quicker job on the same score, which starts first. An error at a line there stops this one. */
  trialId?: string;
}

/** An output name that some engraving of a project writes. */
export interface ProjectOutput {
  dir: string;
  input: string;
  /** An absolute path without extension. */
  basePath: string;
  /** True if the name comes from a rule, and false if the score's text sets it. */
  isNamed: boolean;
  /** What LilyPond is given by the settings, the rule and the command line. */
  options: Option[];
  searchPath: string[];
}

export interface EngravingJob extends JobBase, Score {
  kind: 'engraving';
  /** Whether its `\version` made mkly choose a newer LilyPond than the project's. */
  hasNewerLilyPond: boolean;
  /** Whether it is optional, and its text does not plainly show a score. */
  isUncertain?: boolean;
  /** The includes that are not on the search path, and where mkly found them. */
  includes: IncludeSearch;
  /** The warnings that came up in planning. */
  warnings: Diagnostic[];
  /** Whether the default rules named its output after its file. */
  hasDefaultName: boolean;
  /** What features have added to the end of `output`. */
  ending: string;
  /** Whether the user's rules declare options. */
  hasUsersOptions: boolean;
  extensions: readonly Extension[];
  suffixes: Suffixes;
  /** Every output name of the open projects. Slow on the first call. */
  projectOutputs(): Promise<ProjectOutput[]>;
}

/** A job of a feature's own, which makes one output of the results of engravings. */
export interface FeatureJob extends JobBase {
  kind: 'feature';
  /** Absolute. */
  outputDir: string;
  /** Relative to `outputDir`, without extension. */
  output: string;
  /** The ids of those engravings. */
  uses: string[];
  /** The warnings that came up in planning. */
  warnings: Diagnostic[];
  tolerate?: Score['tolerate'];
  /** What a dry run says of it. */
  comment(): string;
  /** `results` are those of `uses`, by their ids. */
  run(results: ReadonlyMap<string, Result>, shared: Shared, abort: AbortSignal): Promise<Result>;
}

export interface CleaningJob extends JobBase {
  kind: 'cleaning';
  /** Absolute. */
  outputDir: string;
  projectName: string;
  suffixes: Suffixes;
  /** For each feature, a test for the files that it has written itself. */
  testsOfFeatures(): Promise<OwnFileTest[]>;
  projectOutputs(): Promise<ProjectOutput[]>;
}

export interface CommandJob extends JobBase {
  kind: 'command';
  /** A program and its arguments or, with `shell`, the one string for it. */
  words: string[];
  shell?: string;
  /** Where LilyPond's own tools are, if the command needs one that `$PATH` lacks. */
  toolFolder?: string;
  needs: Job[];
  parallel: boolean;
}

export interface FunctionJob extends JobBase {
  kind: 'function';
  call(): unknown;
  /** The jobs of its rule's targets. */
  needs: Job[];
  findToolFolder(): Promise<string | undefined>;
  parallel: boolean;
}

/** The fields of a job whose file the user has named. It is built even if it seems to be no score. */
export const NAMED = { isOptional: false, mayBeIncluded: false, isUncertain: false };

/** Whether a job may read and write any file. Engravings and features are known to keep to their own. */
export const isCommand = ({ kind }: Job): boolean => kind !== 'engraving' && kind !== 'feature';

export const hasTerminal = (job: Job): boolean => 'parallel' in job && !job.parallel;

/** A job's name in messages: its target, after its folder if that is not where mkly started. */
export function labelOf({
  dir,
  target,
  variant,
  edition,
}: Pick<Job, 'dir' | 'target' | 'variant' | 'edition'>): string {
  const name = dir === process.cwd() ? target : posix.join(shown(dir), target);
  return [name, variant, edition].filter(Boolean).join(' ');
}

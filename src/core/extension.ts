import type { Hooks, Verdict } from '../lilypond/index.js';
import type { Scratch } from '../system/disk/scratch.js';
import type { EngravingJob } from './plan/job.js';
import type { Result } from './run/result.js';
import type { Shared } from './run/run-engraving.js';

/** What a feature adds to one engraving. An engraving may have several, from different features. */
export interface Extension {
  /** It becomes part of the job's id, so it must differ if the work does. */
  name: string;
  hooks?: Hooks;
  /** Whether the files stay in a scratch folder for the feature, and the output folder is left as it is. */
  keepsFilesAside?: boolean;
  /** What a dry run says in place of LilyPond's command line. */
  comment?(job: EngravingJob): string;
  /** What a dry run says after that, of a further step. */
  laterComment?(job: EngravingJob): string;
  /** Has the job engraved by `next`, and may change the job before and the files and messages after. */
  engrave?(job: EngravingJob, next: Engrave, tools: Tools): Promise<Engraved>;
  /** Whether the result of an engraving in an earlier stage makes this one needless. */
  isReplacedBy?(earlier: Result): boolean;
}

/** For work of an extension's own. The scratch folders last until the job's files are in place. */
export interface Tools extends Pick<Shared, 'withIdleCores'> {
  scratch: Scratch;
  abort: AbortSignal;
}

export type Engrave = (job: EngravingJob) => Promise<Engraved>;

/** LilyPond's verdict, as extensions have left it. Its files are not yet in place. */
export interface Engraved extends Verdict, Pick<Result, 'summary' | 'json'> {
  /** If the score lacks what was asked for: the error to give if every other score lacks it too. */
  noMatch?: string;
  /** Old files in the output folder, which are deleted once the new ones are in place. */
  outdated?: string[];
  /** Whether the score's own files were dropped, so that those in the output folder are neither missing nor old. */
  dropsOwnFiles?: boolean;
}

export function extend(job: EngravingJob, extension: Extension): EngravingJob {
  return {
    ...job,
    id: `${job.id}\0${extension.name}`,
    extensions: [...job.extensions, extension],
    hooks: extension.hooks ? [...job.hooks, extension.hooks] : job.hooks,
  };
}

/** Adds an ending such as `-draft` to the name of each of a job's outputs. It must match the feature's `nameEnding`. */
export function withEnding(job: EngravingJob, ending: string): EngravingJob {
  const { id, output, lyBookSuffix = '' } = job;
  return {
    ...job,
    id: id + ending,
    output: output + ending,
    lyBookSuffix: lyBookSuffix + ending,
    ending: job.ending + ending,
  };
}

export const keepsFilesAside = ({ extensions }: EngravingJob): boolean =>
  extensions.some((extension) => extension.keepsFilesAside);

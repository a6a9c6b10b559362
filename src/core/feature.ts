import type { Option } from 'commander';
import type { Settings } from '../api.js';
import type { Edition } from './edition.js';
import type { Job } from './plan/job.js';
import type { Expand, Step } from './plan/step.js';
import type { Flags, Request } from './request.js';
import type { FeatureAction } from './rules/actions.js';
import type { Fields } from './rules/fields.js';
import type { Project } from './rules/project.js';
import type { Workspace } from './rules/workspace.js';

/**
 * All that the core knows of a feature. Every run of mkly loads this object, so its methods import the rest of the
 * feature only when they have work to do.
 */
export interface Feature {
  flags?: readonly Flag[];
  /** Refuses a request whose flags make no sense, and may add to the flags what it works out from them. */
  readFlags?(request: Request): void;
  /** What to do in place of a build, if the flags ask for that. The first feature that has a mode wins. */
  mode?(flags: Flags): Mode | undefined;

  /** What it adds to the rules' context, by name. `api.d.ts` has their types, and those of the next three. */
  helpers?(settings: Settings, flags: Flags): Record<string, (...given: never[]) => FeatureAction>;
  settings?(editionOptions: Fields): Fields;
  /** More options for `lilypond()`. */
  engravingOptions?: Fields;
  /** Options that choose editions. Both `lilypond()` and every feature's helpers take them. */
  editionOptions?: Fields;

  /** Has the command line planned by `next`, and may change the request before and the jobs after. */
  plan?(request: PlanRequest, workspace: Workspace, next: (request: PlanRequest) => Promise<Job[]>): Promise<Job[]>;
  /** The editions of an engraving or a feature's action, if it is not just built as it is. */
  editionsOf?(step: Step, flags: Flags): Promise<Edition[]> | undefined;
  /** Changes the job of a step, in every plan. To change what an engraving does, give it an `Extension`. */
  changeJob?(job: Job, step: Step, flags: Flags): Job | Promise<Job>;

  /** The source of a regular expression for what it may add to an output's name, such as `-excerpt`. */
  nameEnding?: string;
  /** Returns a test for the files in the output folder that it has written itself, which `clean` deletes. */
  ownFiles?(workspace: Workspace, project: Project): Promise<OwnFileTest>;
}

/** `isResult` says whether `clean` knows another file as a result of this project's. */
export type OwnFileTest = (file: string, isResult: (other: string) => boolean) => boolean;

export interface Flag {
  option: Option;
  /** Where `--help` shows it. */
  section: 'Build' | 'Edit' | 'Set up' | 'Look';
  /** It shares the row of that flag, with its description or only with its name. */
  joins?: { flag: string; isExplained: boolean };
  /** What Tab completion offers for its value. Without this or `option.choices`, it offers folders. */
  values?: readonly string[];
  /** Whether it takes several of those, with commas. */
  takesList?: boolean;
}

export interface Mode {
  /** If so, the rules may create no folders, and what they print goes to standard error. */
  buildsNothing?: boolean;
  /** For a message on scores that it passes over, as in "was not upgraded" and "mkly --upgrade air.ly". */
  wording?: { done: string; flag: string };
  /** Returns the exit status, or a text to print. Until it calls `catchSignals`, a signal ends mkly at once. */
  run(request: Request, catchSignals: () => AbortSignal): Promise<number | string>;
}

export interface PlanRequest extends Request {
  /** Gives the steps for the words. By default, every rule runs as it is written. */
  expand?: Expand;
}

import type { Rule } from '../../api.js';
import type { Edition } from '../edition.js';
import type { FeatureAction } from '../rules/actions.js';
import { EngravingAction } from '../rules/actions.js';
import type { Workspace } from '../rules/workspace.js';
import type { Job } from './job.js';
import type { ResolvedTarget } from './resolve-targets.js';
/** One rule's action, for one target in one variant. Several steps may turn out to be the same job. */
export interface Step {
  resolved: ResolvedTarget;
  rule: Rule;
  /** Its place among the rules that match the target. */
  ruleIndex: number;
  /** The steps that must run before it. They all come earlier. */
  needs: Step[];
  /** Whether the command line asked for the target, and not another rule. */
  isTopLevel: boolean;
  /** For a feature's action: the steps of each of its `inputs`. */
  inputs?: Step[][];
  /** The feature's action that takes this engraving. */
  takenBy?: FeatureAction;
  /** The actions that have it among their inputs, from the outermost in. */
  within: readonly FeatureAction[];
  /** Each time that a list names an input by its own name, the list gets a copy of the step. This is the original. */
  original?: Step;
}

/** Turns words into steps. Each comes after those that it needs. */
export type Expand = (workspace: Workspace, words: readonly string[]) => AsyncIterable<Step>;

/** A step with its job. The job's `stage` and `needs` are filled in by `assignStages`. */
export interface DescribedStep extends Omit<Step, 'needs'> {
  job: Job;
  edition?: Edition;
  /** Unique in its plan. */
  number: number;
  needs: number[];
  /** Whether it engraves a file that an earlier command has yet to create. */
  lacksInput: boolean;
}

export const isEngravingStep = ({ rule }: Pick<Step, 'rule'>): boolean => rule.run instanceof EngravingAction;

export const originalOf = (step: Step): Step => step.original ?? step;

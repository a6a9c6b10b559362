import type { Rule } from '../../api.js';
import type { Job } from './job.js';
import type { ResolvedTarget } from './resolve-targets.js';

/** One rule's action, for one target in one variant. Several steps may turn out to be the same job. */
export interface Step {
  /** Unique in its plan. */
  number: number;
  resolved: ResolvedTarget;
  rule: Rule;
  /** Its place among the rules that match the target. */
  ruleIndex: number;
  /** The numbers of the steps that the rule's `targets` expand to. They all come earlier. */
  needs: number[];
  /** Whether the command line asked for the target, and not another rule. */
  isTopLevel: boolean;
  /** Whether a user's command comes before it, and so may create files. */
  followsCommand: boolean;
  /** Whether it engraves a file that such a command has yet to create. */
  lacksInput: boolean;
  /** Whether its target was asked for again, by name. A file that `all` found is then no longer optional. */
  isNamedAgain: boolean;
  /** Whether it engraves a score for a book. */
  isForBinding: boolean;
  /** Present if it binds a book. */
  book?: BookSteps;
}

/** The numbers of the steps that engrave a book's pages. */
export interface BookSteps {
  scores: number[];
  /** For each .ly file in `front` or `back`. */
  inserts: Map<string, number[]>;
}

/** A step with its job. The job's `stage` and `needs` are filled in by `assignStages`. */
export interface DescribedStep extends Step {
  job: Job;
}

/** What a rule says of a step. The expansion fills in the rest. */
export type NewStep = Pick<Step, 'resolved' | 'rule' | 'ruleIndex' | 'needs' | 'isTopLevel' | 'book'>;

// What the helpers give for a rule's `run`. Each only records its arguments, since rules are called for every target.

import type { Engraving, EngravingOptions } from '../../api.js';
import type { Edition } from '../edition.js';
import type { EngravingJob, FeatureJob } from '../plan/job.js';
import type { Step } from '../plan/step.js';
import type { Fields } from './fields.js';

/** What `lilypond()` returns. */
export class EngravingAction implements Engraving {
  readonly [Symbol.toStringTag] = 'Engraving';

  constructor(
    readonly input: string,
    readonly options: EngravingOptions,
  ) {}
}

/** An engraving, at one of the places where an action's targets lead to it. */
export interface TakenEngraving {
  job: EngravingJob;
  /** Whether a list has its own name there, and not only a glob or a target such as `all`. */
  isNamed: boolean;
}

/** What a feature's helper returns: a job that works on the engravings of other targets. */
export abstract class FeatureAction {
  abstract readonly options: object;
  /** Refuses arguments of a wrong type. `where` names the rule, and `editionOptions` come from other features. */
  abstract check(where: string, editionOptions: Fields): void;
  /** The lists of targets whose engravings it takes. Inside another such action, only the first list counts. */
  abstract get inputs(): readonly (readonly string[])[];
  /** Changes each of those engravings to give what the job needs. */
  abstract prepare(job: EngravingJob): Promise<EngravingJob>;
  /** `engravings` has a list for each of `inputs`. */
  abstract describe(step: Step, engravings: TakenEngraving[][], edition?: Edition): Promise<FeatureJob>;
}

/** The action of the default rule `clean`. It is only a marker, which `describeCommand` turns into a cleaning job. */
export const cleanOutputFolder = (): void => {};

import type { EngravingJob } from './plan/job.js';

/** One of the forms in which an engraving, or a feature's action, is built. Each gets a job of its own. */
export interface Edition {
  /** It follows the target in messages. */
  label: string;
  /** It is added to the names of the outputs. */
  ending: string;
  /** What a title page says of it. */
  caption?: string;
  /** If the engraving goes into a feature's job, this is the `label` of that job's edition. */
  partOf?: string;
  change(job: EngravingJob): EngravingJob;
}

import type { Extension } from '../../core/extension.js';
import { extend } from '../../core/extension.js';
import type { EngravingJob } from '../../core/plan/job.js';
import { labelOf } from '../../core/plan/job.js';
import { forPdf } from '../../lilypond/index.js';
import { BINDING_HOOKS } from './hooks.js';

const FOR_BINDING: Extension = {
  name: 'binding',
  hooks: BINDING_HOOKS,
  keepsFilesAside: true,
  comment: (job) => `${JSON.stringify(labelOf(job))} is engraved for a book`,
  async engrave(job, next) {
    const engraved = await next(job);
    return { ...engraved, json: { ...engraved.json, outputs: [] } };
  },
};

/** An engraving whose pages go into a book, and not into the output folder. */
export const forBinding = (job: EngravingJob): EngravingJob =>
  extend({ ...job, runs: [forPdf(job.runs)] }, FOR_BINDING);

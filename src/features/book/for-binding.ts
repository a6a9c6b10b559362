import type { Extension } from '../../core/extension.js';
import { extend } from '../../core/extension.js';
import type { EngravingJob } from '../../core/plan/job.js';
import { labelOf } from '../../core/plan/job.js';
import { forPdf, type Hooks } from '../../lilypond/index.js';
import { stem } from '../../system/disk/paths.js';
import { BINDING_HOOKS } from './hooks.js';
import { oneLine } from './matter/words.js';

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

/** An engraving whose pages go into a book, and not into the output folder. A cover or a preface needs no title. */
export function forBinding(job: EngravingJob, needsTitle: boolean): EngravingJob {
  const bound = extend({ ...job, runs: [forPdf(job.runs)] }, FOR_BINDING);
  return needsTitle ? withParameters(bound, { scoreName: oneLine(stem(job.input)) }) : bound;
}

/** The same engraving, drawn for these pages of the book. */
export const atPages = (job: EngravingJob, firstPages: [lyBookNumber: number, page: number][]): EngravingJob =>
  withParameters(job, { firstPages });

function withParameters(job: EngravingJob, more: Hooks['parameters']): EngravingJob {
  const hooks = job.hooks.map((each) =>
    each.name === BINDING_HOOKS.name ? { ...each, parameters: { ...each.parameters, ...more } } : each,
  );
  return { ...job, id: `${job.id}\0${JSON.stringify(more)}`, hooks };
}

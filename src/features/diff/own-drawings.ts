// Warns where "laid out differently" may hide a change, since shapes that a score draws itself are not compared.
import type { EngravingJob } from '../../core/plan/job.js';
import { entryOf } from '../../lilypond/index.js';
import { type Diagnostic, tolerates } from '../../system/diagnostics.js';

const DRAWS = /make-([\w-]+-)?stencil|\\stencil\b|-diagram|harp-pedal/;

/** A warning for each changed file that draws, at its first line that does. */
export function warningsOfOwnDrawings(job: EngravingJob, oldJob: EngravingJob): Diagnostic[] {
  const sourcesOf = (each: EngravingJob) => each.catalogue.library.sourcesOf(entryOf(each));
  const oldTexts = new Set(sourcesOf(oldJob).map(({ text }) => text));
  return sourcesOf(job)
    .filter(({ text }) => !oldTexts.has(text) && DRAWS.test(text))
    .map(
      ({ file, text }): Diagnostic => ({
        severity: 'warning',
        file,
        line: text.split('\n').findIndex((line) => DRAWS.test(line)) + 1,
        message: 'this file has changed, and mkly cannot compare every shape that it draws',
        hint: 'Look at its diagrams and drawn signs before you keep the old printout.',
      }),
    )
    .filter((warning) => !tolerates(job, warning));
}

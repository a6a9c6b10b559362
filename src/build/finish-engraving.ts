import { rmSync } from 'node:fs';
import { resolve } from 'node:path';
import type { Verdict } from '../lilypond/verdict/verdict.js';
import { type EngravingJob, labelOf } from '../plan/job.js';
import type { Diagnostic } from '../system/diagnostics.js';
import { tolerates } from '../system/diagnostics.js';
import { identity, isFile, isWithin, shown } from '../system/disk/paths.js';
import { findStaleFiles } from './outputs/leftovers.js';
import { publish, salvage } from './outputs/publish.js';
import type { Outcome } from './result.js';

/** Decides on a job that LilyPond is done with, and gives its files their places. `writers` says who wrote what. */
export async function finishEngraving(
  job: EngravingJob,
  engraved: Verdict,
  writers: Map<string, EngravingJob>,
  strict: boolean,
): Promise<Outcome> {
  const { ok, files, log, wrote, missing, isPiece, ...verdict } = engraved;
  const warnings = job.warnings.filter((each) => !tolerates(job, each));
  const outcome = { ...verdict, diagnostics: [...warnings, ...verdict.diagnostics] };
  const ownFiles = wrote.filter((file) => isWithin(job.outputDir, file) && isFile(file));
  const wroteNothing = files.length + ownFiles.length === 0;
  if (isPiece || (job.likelihood && ok && wroteNothing && !outcome.excerpt)) {
    return { status: 'ok', leftOut: isPiece ? 'piece' : 'quietly', reads: verdict.reads, readsAreAll: ok };
  }
  const failure = (more: Partial<Outcome>): Outcome => ({
    ...outcome,
    ...more,
    status: 'failed',
    salvaged: salvage(job, files),
  });
  if (!ok) return failure({});
  if (outcome.excerpt?.isAbsent) return { ...outcome, status: 'ok', diagnostics: [] };

  const isNew = (file: string): boolean =>
    writers.has(identity(file)) || ownFiles.includes(file) || files.some(({ to }) => to === file);
  const stale = await findStaleFiles(job, files, outcome.reads, isNew);
  const nothing = wroteNothing ? [producedNothing(job)] : [];
  const diagnostics = [...outcome.diagnostics, ...nothing, ...stale.warnings].filter((each) => !tolerates(job, each));
  if (strict && diagnostics.length > 0) {
    return failure({ diagnostics, summary: 'on a warning, under --strict' });
  }
  for (const { to } of files) {
    const writer = writers.get(identity(to));
    if (writer && writer.id !== job.id)
      return failure({ diagnostics: [...diagnostics, bothWrite(writer, job, to)], readsAreAll: false });
  }

  const published = publish(job, files);
  for (const file of published) writers.set(identity(file), job);
  for (const page of stale.leftoverPages.filter((file) => !isNew(file))) rmSync(page, { force: true });
  return { ...outcome, status: 'ok', outputs: [...new Set([...published, ...ownFiles])], diagnostics };
}

function producedNothing({ dir, input }: EngravingJob): Diagnostic {
  return {
    severity: 'warning',
    file: resolve(dir, input),
    message: 'this file produced nothing',
    mend: 'It needs music outside any variable, as in \\score { … }. If it is only for including, name it *.ily.',
  };
}

function bothWrite(first: EngravingJob, second: EngravingJob, file: string): Diagnostic {
  return {
    severity: 'error',
    message: `${labelOf(first)} and ${labelOf(second)} both write ${shown(file)}`,
    mend: 'Give each its own \\bookOutputName, or use \\bookOutputSuffix.',
  };
}

import { rmSync } from 'node:fs';
import { resolve } from 'node:path';
import type { Verdict } from '../lilypond/index.js';
import { type EngravingJob, labelOf } from '../plan/job.js';
import { type Diagnostic, tolerates } from '../system/diagnostics.js';
import { identity, isFile, isWithin, shown } from '../system/disk/paths.js';
import { forgetFailure, salvage } from './outputs/failed-folder.js';
import { findStaleFiles } from './outputs/leftovers.js';
import { keepAside, moveAll } from './outputs/publish.js';
import { type Result, resultOf } from './result.js';

/** Decides on a job that LilyPond is done with, and gives its files their places. `writers` says who wrote what. */
export async function finishEngraving(
  job: EngravingJob,
  verdict: Verdict,
  writers: Map<string, EngravingJob>,
  strict?: boolean,
): Promise<Result> {
  const { status, files, wrote, reads, printed, excerpt } = verdict;
  const ownFiles = wrote.filter((file) => isWithin(job.outputDir, file) && isFile(file));
  const wroteNothing = files.length + ownFiles.length === 0;
  if (status === 'fragment' || (job.isOptional && status === 'engraved' && wroteNothing && !excerpt)) {
    return { ...resultOf(job, { status: 'left-out', isFragment: status === 'fragment' }), reads };
  }
  const diagnostics = [...job.warnings.filter((each) => !tolerates(job, each)), ...verdict.diagnostics];
  const told = { job, seconds: 0, diagnostics, reads, printed, excerpt };
  const failed = async (): Promise<Result> => {
    const salvaged = job.keepsFilesAside ? [] : await salvage(job, files);
    return { ...told, status: 'failed', salvaged };
  };
  if (status === 'failed') return failed();
  if (status === 'no-passage') return { ...told, status, diagnostics: [] };

  const isNew = (file: string): boolean =>
    writers.has(identity(file)) || ownFiles.includes(file) || files.some(({ to }) => to === file);
  const stale = job.keepsFilesAside ? undefined : await findStaleFiles(job, files, reads.files, isNew);
  const nothing = wroteNothing ? [producedNothing(job)] : [];
  diagnostics.push(...[...nothing, ...(stale?.warnings ?? [])].filter((each) => !tolerates(job, each)));
  if (strict && diagnostics.length > 0) return { ...(await failed()), summary: 'on a warning, under --strict' };
  if (!stale) return { ...told, status: 'ok', outputs: keepAside(files) };
  for (const { to } of files) {
    const writer = writers.get(identity(to));
    if (!writer || writer.id === job.id) continue;
    diagnostics.push(bothWrite(writer, job, to));
    return { ...(await failed()), reads: { ...reads, areAll: false } };
  }

  const published = moveAll(files);
  for (const file of published) writers.set(identity(file), job);
  for (const page of stale.leftoverPages.filter((file) => !isNew(file))) rmSync(page, { force: true });
  await forgetFailure(job, files);
  return { ...told, status: 'ok', outputs: [...new Set([...published, ...ownFiles])] };
}

function producedNothing({ dir, input }: EngravingJob): Diagnostic {
  return {
    severity: 'warning',
    file: resolve(dir, input),
    message: 'this file produced nothing',
    hint: 'It needs music outside any variable, as in \\score { … }. If it is only for including, name it *.ily.',
  };
}

function bothWrite(first: EngravingJob, second: EngravingJob, file: string): Diagnostic {
  return {
    severity: 'error',
    message: `${labelOf(first)} and ${labelOf(second)} both write ${shown(file)}`,
    hint: 'Give each its own \\bookOutputName, or use \\bookOutputSuffix.',
  };
}

import { rmSync } from 'node:fs';
import { resolve } from 'node:path';
import { isNoScore } from '../../lilypond/engraving.js';
import { type Diagnostic, isError, tolerates } from '../../system/diagnostics.js';
import { identity, isFile, isWithin, shown } from '../../system/disk/paths.js';
import type { Engraved } from '../extension.js';
import { keepsFilesAside } from '../extension.js';
import { type EngravingJob, type Job, labelOf } from '../plan/job.js';
import { keepAside } from '../publish/aside.js';
import { forgetFailure, salvage } from '../publish/failed-folder.js';
import { findLeftoverPages, warnOfOldFiles } from '../publish/leftovers.js';
import { moveAll } from '../publish/publish.js';
import { type Result, resultOf } from './result.js';

/** Turns LilyPond's verdict into the job's result, and moves its files. `writers` says which job wrote each file. */
export async function finishEngraving(
  job: EngravingJob,
  verdict: Engraved,
  writers: Map<string, Job>,
  strict?: boolean,
): Promise<Result> {
  const { status, files, wrote, reads, printed, noMatch, summary, json, dropsOwnFiles } = verdict;
  const writtenByScheme = wrote.filter((file) => isWithin(job.outputDir, file) && isFile(file));
  const wroteNothing = !dropsOwnFiles && files.length + writtenByScheme.length === 0;
  const isEmpty = job.isOptional && status === 'engraved' && wroteNothing && !noMatch;
  if (isNoScore(status) || isEmpty) {
    const error = verdict.diagnostics.find(isError);
    return { ...resultOf(job, { status: 'left-out', isFragment: status === 'fragment', error }), reads };
  }

  const untolerated = (warnings: Diagnostic[]): Diagnostic[] => warnings.filter((each) => !tolerates(job, each));
  const diagnostics = [...untolerated(job.warnings), ...verdict.diagnostics];
  const common = { job, seconds: 0, diagnostics, reads, printed, summary, json };
  const isAside = keepsFilesAside(job);
  const replacesOwnFiles = !isAside && !dropsOwnFiles;
  const fail = async (): Promise<Result> => {
    const salvaged = replacesOwnFiles ? await salvage(job, files) : [];
    return { ...common, status: 'failed', salvaged };
  };
  if (status === 'failed') return fail();
  if (noMatch) return { ...common, status: 'no-match', reason: noMatch, diagnostics: [] };

  const isNew = (file: string): boolean =>
    writers.has(identity(file)) || writtenByScheme.includes(file) || files.some(({ to }) => to === file);
  const build = { job, files, reads: reads.files, isNew };
  if (wroteNothing) diagnostics.push(...untolerated([producedNothing(job)]));
  if (replacesOwnFiles) diagnostics.push(...untolerated(await warnOfOldFiles(build)));
  if (strict && diagnostics.length > 0) return { ...(await fail()), summary: 'on a warning, under --strict' };
  if (isAside) {
    const aside = { files: keepAside(job, files), followUp: verdict.followUp, events: verdict.events };
    return { ...common, status: 'ok', outputs: aside.files.map(({ from }) => from), aside };
  }

  const leftoverPages = replacesOwnFiles ? await findLeftoverPages(build) : [];
  // Nothing is awaited from this check until the files are recorded, so no other job can come between.
  for (const { to } of files) {
    const writer = writers.get(identity(to));
    if (!writer || writer.id === job.id) continue;
    diagnostics.push(bothWrite(writer, job, to));
    return { ...(await fail()), reads: { ...reads, areAll: false } };
  }
  const published = moveAll(files);
  for (const file of published) writers.set(identity(file), job);

  const outdated = [...leftoverPages, ...(verdict.outdated ?? [])];
  for (const file of outdated.filter((each) => !isNew(each))) rmSync(file, { force: true });
  if (replacesOwnFiles) await forgetFailure(job, files);
  return { ...common, status: 'ok', outputs: [...new Set([...published, ...writtenByScheme])] };
}

function producedNothing({ dir, input }: EngravingJob): Diagnostic {
  return {
    severity: 'warning',
    file: resolve(dir, input),
    message: 'this file produced nothing',
    hint: 'It needs music outside any variable, as in \\score { … }. If it is only for including, name it *.ily.',
  };
}

export function bothWrite(first: Job, second: Job, file: string): Diagnostic {
  return {
    severity: 'error',
    message: `${labelOf(first)} and ${labelOf(second)} both write ${shown(file)}`,
    hint: 'Give each its own \\bookOutputName, or use \\bookOutputSuffix.',
  };
}

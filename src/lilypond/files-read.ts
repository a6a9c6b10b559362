import { dirname } from 'node:path';
import type { EngravingJob } from '../plan/job.js';
import { isFile, isSource, real, slashed } from '../system/disk/paths.js';
import { removeScratch, scratchFolder } from '../system/disk/scratch.js';
import { entryOf } from './invocation/invocation.js';
import { endlessIncludes, parseOnly } from './parse-only.js';

/** The sources that a score reads, by names that only LilyPond can work out too. */
export async function filesReadBy(job: EngravingJob, abort: AbortSignal): Promise<string[]> {
  const temp = scratchFolder('temp');
  try {
    const options = [...(job.runs[0] ?? []), { name: 'include', value: slashed(dirname(entryOf(job).file)) }];
    const task = { score: { ...job, workDir: job.workDir ?? job.dir }, options, scratch: { staging: temp, temp } };
    if (await endlessIncludes(task, abort)) return [];
    const { notes } = await parseOnly(task, abort);
    return notes.all('read').flatMap(([file]) => (isSource(file) && isFile(file) ? real(file) : []));
  } finally {
    removeScratch(temp);
  }
}

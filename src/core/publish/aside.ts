import { renameSync } from 'node:fs';
import { basename, join } from 'node:path';
import type { StagedFile } from '../../lilypond/index.js';
import { removeScratch, scratchFolder } from '../../system/disk/scratch.js';
import type { EngravingJob } from '../plan/job.js';

/** The folder of each job's latest files. */
const folders = new Map<string, string>();

/** Moves a job's files to where they stay until it runs again or mkly ends. Each then has that place as its `from`. */
export function keepAside(job: EngravingJob, files: readonly StagedFile[]): StagedFile[] {
  removeFilesAside(job.id);
  const folder = scratchFolder('staging');
  folders.set(job.id, folder);

  // Of two \books with one name, the later replaces the other.
  const distinct = new Map(files.map((file) => [file.to, file]));
  return [...distinct.values()].map((file) => {
    const from = join(folder, basename(file.from));
    renameSync(file.from, from);
    return { ...file, from };
  });
}

export function removeFilesAside(jobId: string): void {
  const folder = folders.get(jobId);
  if (folder) removeScratch(folder);
  folders.delete(jobId);
}

import { renameSync } from 'node:fs';
import { basename, join } from 'node:path';
import type { StagedFile } from '../../lilypond/index.js';
import { removeScratch, scratchFolder } from '../../system/disk/scratch.js';
import type { EngravingJob } from '../plan/job.js';

/** The folder of each job's latest files. */
const folders = new Map<string, string>();

/** Moves a job's files to where they stay until it runs again or mkly ends. Each then has that place as its `from`. */
export function keepAside(job: EngravingJob, files: readonly StagedFile[]): StagedFile[] {
  // Each passage gives a job of its own, which replaces the one before.
  const key = job.passage ? job.output : job.id;
  const oldFolder = folders.get(key);
  if (oldFolder) removeScratch(oldFolder);
  const folder = scratchFolder('staging');
  folders.set(key, folder);

  // Of two books with one name, the later replaces the other.
  const distinct = new Map(files.map((file) => [file.to, file]));
  return [...distinct.values()].map((file) => {
    const from = join(folder, basename(file.from));
    renameSync(file.from, from);
    return { ...file, from };
  });
}

import { rmSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { Library } from '../../lilypond/sources/index.js';
import { filesBelow, removeEmptyParents } from '../../system/disk/listing.js';
import { identity, isWithin, real, relativeTo, shown } from '../../system/disk/paths.js';
import { groupBy } from '../../system/memoize.js';
import { count, some } from '../../system/wording/errors.js';
import { debug } from '../../system/wording/notices.js';
import type { CleaningJob } from '../plan/job.js';
import { failedFolderIn } from './failed-folder.js';
import { type Folder, reasonToDelete, reasonToDeleteFailed } from './reasons-to-delete.js';

/** Deletes what builds have made, and returns a summary. */
export async function clean(job: CleaningJob): Promise<string> {
  const { ours, kept } = await sortForCleaning(job);
  for (const file of ours) {
    rmSync(file, { force: true });
    removeEmptyParents(file, failedFolderIn(job.outputDir));
  }
  const deleted = `deleted ${count(ours.length, 'file')}`;
  // In any other folder, a build may have made a file that bears no mark.
  const why = hasOwnFolder(job) ? 'no build made' : 'may be yours';
  const others = kept.length > 0 ? `; kept what ${why}: ${some(kept.map(shown), 20)}` : '';
  return deleted + others;
}

/** Whether the output folder is the project's own `output` or `output-<branch>`, which no other project uses. */
export const hasOwnFolder = ({ dir, outputDir }: { dir: string; outputDir: string }): boolean =>
  dirname(real(outputDir)) === real(dir) && /^output(-|$)/.test(basename(real(outputDir)));

/** The files in the output folder that a build of this project surely made, and all the others. */
export async function sortForCleaning(job: CleaningJob): Promise<{ ours: string[]; kept: string[] }> {
  const { outputDir } = job;
  const folder = await describeFolder(job);
  const failed = failedFolderIn(outputDir);
  // Hidden folders are not ours to clean: another mkly may be at work in one.
  const files = filesBelow(outputDir).filter((file) => !/(^|\/)\./.test(relativeTo(outputDir, file)));
  const ours: string[] = [];
  const kept: string[] = [];
  for (const file of files.sort()) {
    const reason = isWithin(failed, file)
      ? reasonToDeleteFailed(file, join(outputDir, relativeTo(failed, file)), folder)
      : reasonToDelete(file, folder);
    if (reason) debug(`clean: ${shown(file)} goes: ${reason}`);
    (reason ? ours : kept).push(file);
  }
  return { ours, kept };
}

async function describeFolder(job: CleaningJob): Promise<Folder> {
  const { dir, outputDir, projectName } = job;
  const outputs = (await job.projectOutputs()).filter((output) => output.dir === dir);
  return {
    isOwn: hasOwnFolder(job),
    isInProject: isWithin(real(dir), real(outputDir)),
    projectName,
    outputs,
    outputsByBasePath: groupBy(outputs, ({ basePath }) => [identity(basePath)]),
    suffixes: job.suffixes,
    testsOfFeatures: await job.testsOfFeatures(),
    library: new Library(),
  };
}

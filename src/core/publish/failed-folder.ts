// failed/ holds what failed engravings made. It may hold the user's files too, so only marked files come and go.
import { lstatSync, rmSync } from 'node:fs';
import { basename, join, relative } from 'node:path';
import type { StagedFile } from '../../lilypond/index.js';
import { filesBelow, removeEmptyParents } from '../../system/disk/listing.js';
import { ifPossible, isSource, isWithin } from '../../system/disk/paths.js';
import type { EngravingJob } from '../plan/job.js';
import { addMark, isMarked } from './maker-marks.js';
import { moveAll } from './publish.js';

export const failedFolderIn = (outputDir: string): string => join(outputDir, 'failed');

/** Puts the files of a failed engraving into failed/, and returns their places. It replaces no file of the user's. */
export async function salvage(job: EngravingJob, files: readonly StagedFile[]): Promise<string[]> {
  await forgetFailure(job, files);
  const moves = files.map(({ from, to }) => ({ from, to: failedPlace(job, to) })).filter(({ to }) => !isTaken(to));
  // A problem with failed/ must not hide LilyPond's error.
  const places = ifPossible(() => {
    for (const { from } of moves) addMark(from);
    return moveAll(moves.filter(({ from }) => isMarked(from)));
  });
  return places ?? [];
}

/** Removes what an earlier failure of this job left. That run may have had more pages than this one. */
export async function forgetFailure(job: EngravingJob, files: readonly StagedFile[]): Promise<void> {
  const folder = failedFolderIn(job.outputDir);
  const names = new Set([join(folder, job.output), ...files.map(({ to }) => withoutEnding(failedPlace(job, to)))]);
  const leftovers = filesBelow(folder).filter((file) => names.has(withoutEnding(file)) && isMarked(file));
  if (leftovers.length === 0) return;

  // The project may have scores in a folder named failed, whose good files are written here.
  const mayHoldOutputs = filesBelow(join(job.dir, 'failed')).some(isSource);
  const basePaths = mayHoldOutputs ? (await job.projectOutputs()).map(({ basePath }) => basePath) : [];
  for (const file of leftovers.filter((each) => !basePaths.includes(withoutEnding(each)))) {
    ifPossible(() => rmSync(file));
    removeEmptyParents(file, folder);
  }
}

function failedPlace({ outputDir }: EngravingJob, file: string): string {
  return join(failedFolderIn(outputDir), isWithin(outputDir, file) ? relative(outputDir, file) : basename(file));
}

/** Without its page number and extension. */
const withoutEnding = (file: string): string => file.replace(/(-page\d+(?=\.png)|-\d+(?=\.svg))?\.\w+$/, '');

const isTaken = (path: string): boolean => ifPossible(() => lstatSync(path)) !== undefined;

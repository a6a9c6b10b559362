import { dirname } from 'node:path';
import type { Job } from '../../../core/plan/job.js';
import type { Workspace } from '../../../core/rules/workspace.js';
import { entryOf } from '../../../lilypond/index.js';
import { isFolder } from '../../../system/disk/paths.js';
import { isTooWideToWatch } from '../changes/change-finder.js';

/** The folders in which a change may affect the plan or its jobs. */
export function sourceFolders(workspace: Workspace, jobs: readonly Job[]): string[] {
  const engravings = jobs.filter((job) => job.kind === 'engraving');
  const projectFolders = [...workspace.projects.values()].map(({ dir }) => dir);
  const includeFolders = engravings.flatMap((job) => job.searchPath.slice(1));
  // The home folder's sub-folders are not watched, so a score in one of them needs its folder added.
  const scoreFolders = engravings.filter((job) => isTooWideToWatch(job.dir)).map((job) => dirname(entryOf(job).file));
  const folders = new Set([...projectFolders, ...includeFolders, ...scoreFolders]);
  return [workspace.choices.root, ...[...folders].filter(isFolder)];
}

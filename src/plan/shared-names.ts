// Scores of one name in different folders would get one output name from the default rules.

import { basename, dirname, join, resolve } from 'node:path';
import type { Project } from '../rules/project.js';
import type { Workspace } from '../rules/workspace.js';
import { addSetting } from '../system/diagnostics.js';
import { identity, shown, stem } from '../system/disk/paths.js';
import { groupBy } from '../system/memoize.js';
import { some } from '../system/wording/errors.js';
import { isUncertainIn, likelyOf, scoresIn } from './default-all.js';
import type { EngravingJob } from './job.js';
import { sameOutput } from './refusals.js';

/** The default name with the score's folders in it. */
export function nameWithFolders({ dir, context }: Project, input: string): string {
  const folders = input.includes('/') ? dirname(input).replaceAll('/', '-') : basename(dir);
  return `${context.projectName}-${folders}-${stem(input)}`;
}

/** Puts folders into the default names that several jobs share, and refuses any other name that is shared. */
export async function separateOutputs(workspace: Workspace, jobs: readonly EngravingJob[]): Promise<void> {
  for (const group of byOutput(jobs)) {
    for (const job of group.filter(({ hasDefaultName }) => hasDefaultName)) {
      const project = await workspace.project(job.dir);
      if (group.length === 1) await warnIfShared(workspace, project, job);
      else if (await needsFolders(workspace, project, job, group)) {
        job.output = nameWithFolders(project, job.input) + (job.paperInName ? `-${job.paperInName}` : '');
        job.id += job.output;
      }
    }
  }
  // A doubtful file may well write nothing. If it does write, that is caught then.
  for (const [one, other] of byOutput(jobs.filter(({ isUncertain }) => !isUncertain))) {
    if (one && other) throw sameOutput(one, other);
  }
}

const byOutput = (jobs: readonly EngravingJob[]): Iterable<EngravingJob[]> =>
  groupBy(jobs, ({ outputDir, output }) => [identity(join(outputDir, output))]).values();

/** A file that may be no score never takes a name from one that is. */
async function needsFolders(
  workspace: Workspace,
  project: Project,
  { input }: EngravingJob,
  group: readonly EngravingJob[],
): Promise<boolean> {
  if (group.every((job) => job.input === input)) return false;
  const found = await scoresIn(workspace, project);
  const isLikely = (path: string): boolean => !isUncertainIn(found, path);
  const hasLikelyRival =
    group.some((job) => job.input !== input && isLikely(job.input)) ||
    (await namesakesOf(workspace, project, input)).length > 0;
  return input.includes('/') ? hasLikelyRival || !isLikely(input) : hasLikelyRival && !isLikely(input);
}

async function namesakesOf(workspace: Workspace, project: Project, input: string): Promise<string[]> {
  const namesakes = workspace.catalogueOf(project.dir).foldersWith(basename(input));
  if (namesakes.length < 2) return [];
  return likelyOf(await scoresIn(workspace, project)).filter(
    (path) => path !== input && basename(path) === basename(input) && !workspace.isInSubProject(project.dir, path),
  );
}

async function warnIfShared(workspace: Workspace, project: Project, job: EngravingJob): Promise<void> {
  const others = job.isOptional || !job.input.includes('/') ? [] : await namesakesOf(workspace, project, job.input);
  if (others.length === 0) return;
  const names = some(
    others.map((path) => shown(resolve(job.dir, path))),
    5,
  );
  job.warnings.push({
    severity: 'warning',
    file: resolve(job.dir, job.input),
    message: `${names}, when named alone, is written as ${shown(join(job.outputDir, job.output))} too`,
    hint: `To keep them apart, ${addSetting('outputName: (input) => input.slice(0, -3)')}`,
  });
}

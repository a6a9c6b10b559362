// Scores of one name in different folders would get one output name from the default rules.

import { basename, dirname, join, resolve } from 'node:path';
import { addSetting } from '../../system/diagnostics.js';
import { identity, shown, stem } from '../../system/disk/paths.js';
import { groupBy } from '../../system/memoize.js';
import { some } from '../../system/wording/errors.js';
import type { Project } from '../rules/project.js';
import type { Workspace } from '../rules/workspace.js';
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
        const paper = job.paperInName ? `-${job.paperInName}` : '';
        job.output = nameWithFolders(project, job.input) + paper + job.ending;
        job.id += job.output;
      }
    }
  }
  // An uncertain file may write nothing, so a clash with it is left for the build to catch.
  for (const [one, other] of byOutput(jobs.filter(({ isUncertain }) => !isUncertain))) {
    if (one && other) throw sameOutput(one, other);
  }
}

const byOutput = (jobs: readonly EngravingJob[]): Iterable<EngravingJob[]> =>
  groupBy(jobs, ({ outputDir, output }) => [identity(join(outputDir, output))]).values();

/** Whether a job gives up the name that its group shares. A likely score never gives it up for an uncertain file. */
async function needsFolders(
  workspace: Workspace,
  project: Project,
  { input }: EngravingJob,
  group: readonly EngravingJob[],
): Promise<boolean> {
  const rivals = group.filter((job) => job.input !== input);
  if (rivals.length === 0) return false;
  const found = await scoresIn(workspace, project);
  const isUncertain = isUncertainIn(found, input);
  const hasLikelyRival =
    rivals.some((job) => !isUncertainIn(found, job.input)) || (await namesakesOf(workspace, project, input)).length > 0;
  const isInFolder = input.includes('/');
  if (isInFolder) return isUncertain || hasLikelyRival;
  // A file at the top of the project has the best claim to the short name.
  return isUncertain && hasLikelyRival;
}

/** The project's other likely scores with the same file name, whether or not they are in the plan. */
async function namesakesOf(workspace: Workspace, project: Project, input: string): Promise<string[]> {
  const folders = workspace.catalogueOf(project.dir).foldersWith(basename(input));
  if (folders.length < 2) return [];
  return likelyOf(await scoresIn(workspace, project)).filter(
    (path) => path !== input && basename(path) === basename(input) && !workspace.isInSubProject(project.dir, path),
  );
}

/** A score in a folder that is built alone keeps the short name, which a namesake would overwrite. */
async function warnIfShared(workspace: Workspace, project: Project, job: EngravingJob): Promise<void> {
  if (job.isOptional || !job.input.includes('/')) return;
  const others = await namesakesOf(workspace, project, job.input);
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

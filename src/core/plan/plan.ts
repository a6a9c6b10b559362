import { expandHomeInArgument } from '../../system/disk/home.js';
import { keepsFilesAside } from '../extension.js';
import type { PlanRequest } from '../feature.js';
import { checkDeclared } from '../rules/option-values.js';
import type { Workspace } from '../rules/workspace.js';
import { assignStages } from './assign-stages.js';
import { describeSteps } from './describe-steps.js';
import { expandTargets } from './expand-targets.js';
import { warnOfIncludes } from './include-warnings.js';
import type { Job } from './job.js';
import { mergeEngravings } from './merge-engravings.js';
import { separateOutputs } from './shared-names.js';
import type { Expand } from './step.js';
/** The plan for a command line, with the changes that features make to it. */
export function planRequest(workspace: Workspace, request: PlanRequest): Promise<Job[]> {
  let plan = ({ words, rest, expand }: PlanRequest): Promise<Job[]> => makePlan(workspace, words, rest, expand);
  for (const feature of workspace.choices.features) {
    const next = plan;
    plan = (given) => feature.plan?.(given, workspace, next) ?? next(given);
  }
  return plan(request);
}

/** Turns words into jobs, or refuses them. It starts no build. */
export async function makePlan(
  workspace: Workspace,
  words: readonly string[],
  lilypondArgs: readonly string[],
  expand: Expand = expandTargets,
): Promise<Job[]> {
  const steps = await describeSteps(workspace, expand(workspace, words), lilypondArgs.map(expandHomeInArgument));
  checkOptions(workspace);
  const jobs = assignStages(mergeEngravings(steps));

  // These complete the jobs in place, since `needs` refers to them.
  const engravings = jobs.filter((job) => job.kind === 'engraving');
  const published = engravings.filter((job) => !keepsFilesAside(job));
  await separateOutputs(workspace, published);
  warnOfIncludes(workspace, engravings);
  return jobs;
}

/** Any of the projects may declare an option, so this has to wait until all are open. */
function checkOptions({ choices, projects }: Workspace): void {
  const declarations = [...projects.values()].map(({ declared }) => declared);
  const flags = choices.features.flatMap((feature) => feature.flags ?? []);
  checkDeclared(choices.options, declarations, flags);
}

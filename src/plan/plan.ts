import { EngravingAction } from '../rules/context.js';
import { checkDeclared } from '../rules/option-values.js';
import type { Workspace } from '../rules/workspace.js';
import { once } from '../system/memoize.js';
import { assignStages } from './assign-stages.js';
import { describeCommand } from './describe-command.js';
import { describeEngraving } from './describe-engraving.js';
import { expandTargets } from './expand-targets.js';
import { warnOfIncludes } from './include-warnings.js';
import type { Job } from './job.js';
import { mergeEngravings } from './merge-engravings.js';
import { projectOutputs } from './project-outputs.js';
import { separateOutputs } from './shared-names.js';
import type { DescribedStep, Step } from './step.js';

/** Turns the words of a command line into jobs, or refuses them. It starts no build. */
export async function makePlan(
  workspace: Workspace,
  words: readonly string[],
  lilypondArgs: readonly string[],
): Promise<Job[]> {
  const { steps, error } = await expandTargets(workspace, words);
  const described = await describeSteps(workspace, steps, lilypondArgs);
  // Mistakes are reported in the order of the targets, so one in an earlier step goes first.
  if (error) throw error;
  checkOptions(workspace);
  const distinct = mergeEngravings(described);
  const jobs = assignStages(distinct);

  // These two complete the engravings in place, since `needs` refers to them.
  const engravings = jobs.filter((job) => job.kind === 'engraving');
  await separateOutputs(workspace, engravings);
  warnOfIncludes(workspace, engravings);
  return jobs;
}

async function describeSteps(
  workspace: Workspace,
  steps: readonly Step[],
  lilypondArgs: readonly string[],
): Promise<DescribedStep[]> {
  const shared = { lilypondArgs, projectOutputs: once(() => projectOutputs(workspace, lilypondArgs)) };
  const described = [];
  for (const step of steps) {
    const { run } = step.rule;
    const job =
      run instanceof EngravingAction
        ? await describeEngraving(workspace, step, run, shared)
        : await describeCommand(step, shared.projectOutputs);
    described.push({ ...step, job });
  }
  return described;
}

/** Any of the projects may declare an option, so this has to wait until all are open. */
function checkOptions({ choices, projects }: Workspace): void {
  const declarations = [...projects.values()].map(({ declared }) => declared);
  checkDeclared(choices.options, declarations);
}

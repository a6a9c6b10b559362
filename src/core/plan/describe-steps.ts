import { once } from '../../system/memoize.js';
import { EngravingAction, FeatureAction } from '../rules/actions.js';
import { defaults } from '../rules/layer.js';
import type { Workspace } from '../rules/workspace.js';
import { describeCommand } from './describe-command.js';
import { describeEngraving } from './describe-engraving.js';
import { findInput } from './inputs.js';
import type { EngravingJob, Job } from './job.js';
import { isCommand } from './job.js';
import { projectOutputs } from './project-outputs.js';
import { missingInput } from './refusals.js';
import type { DescribedStep, Step } from './step.js';
/** Gives each step its job as it arrives, so that mistakes are reported in the order of the targets. */
export async function describeSteps(
  workspace: Workspace,
  steps: AsyncIterable<Step>,
  lilypondArgs: readonly string[],
): Promise<DescribedStep[]> {
  const { features, flags } = workspace.choices;
  const outputs = once(() => projectOutputs(workspace, lilypondArgs));
  const described = new Map<Step, DescribedStep>();
  // After a user's command, a missing input is no error, since the command may create it.
  let followsCommand = false;

  async function describe(step: Step): Promise<Job> {
    const { run } = step.rule;
    if (run instanceof FeatureAction) return run.describe(step, (step.inputs ?? []).map(engravingsOf));
    if (!(run instanceof EngravingAction)) return describeCommand(workspace, step, outputs);
    const job = await describeEngraving(workspace, step, run, {
      lilypondArgs,
      followsCommand,
      projectOutputs: outputs,
    });
    return step.takenBy?.prepare(job) ?? job;
  }

  function engravingsOf(inputs: readonly Step[]): EngravingJob[] {
    return inputs.flatMap((step) => described.get(step)?.job ?? []).filter((job) => job.kind === 'engraving');
  }

  for await (const step of steps) {
    const { resolved } = step;
    const missing = missingInputOf(workspace, step);
    if (missing !== undefined && !followsCommand) {
      throw (await resolved.whyMissing?.()) ?? missingInput(workspace, resolved.project, resolved.target, missing);
    }
    let job = await describe(step);
    for (const { changeJob } of features) job = changeJob ? await changeJob(job, step, flags) : job;
    const needs = step.needs.flatMap((need) => described.get(need)?.number ?? []);
    described.set(step, { ...step, job, number: described.size, needs, lacksInput: missing !== undefined });
    // The default clean does not count: a mistyped target must fail before clean deletes anything.
    if (isCommand(job) && resolved.layer !== defaults) followsCommand = true;
  }
  return [...described.values()];
}

function missingInputOf({ files }: Workspace, { resolved, rule: { run } }: Step): string | undefined {
  const isMissing = run instanceof EngravingAction && findInput(files, resolved.project, run.input) === undefined;
  return isMissing ? run.input : undefined;
}

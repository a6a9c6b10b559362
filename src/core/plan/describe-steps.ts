import { once } from '../../system/memoize.js';
import type { Edition } from '../edition.js';
import { withEnding } from '../extension.js';
import { EngravingAction, FeatureAction, type TakenEngraving } from '../rules/actions.js';
import { defaults } from '../rules/layer.js';
import type { Workspace } from '../rules/workspace.js';
import { describeCommand } from './describe-command.js';
import { describeEngraving } from './describe-engraving.js';
import { findInput } from './inputs.js';
import type { Job } from './job.js';
import { isCommand } from './job.js';
import { projectOutputs } from './project-outputs.js';
import { missingInput } from './refusals.js';
import { type DescribedStep, originalOf, type Step } from './step.js';
/** Gives each step its job as it arrives, so that mistakes are reported in the order of the targets. */
export async function describeSteps(
  workspace: Workspace,
  steps: AsyncIterable<Step>,
  lilypondArgs: readonly string[],
): Promise<DescribedStep[]> {
  const { features, flags } = workspace.choices;
  const outputs = once(() => projectOutputs(workspace, lilypondArgs));
  const described: DescribedStep[] = [];
  const byStep = new Map<Step, DescribedStep[]>();
  // After a user's command, a missing input is no error, since the command may create it.
  let followsCommand = false;

  async function describe(step: Step, edition?: Edition): Promise<Job> {
    const { run } = step.rule;
    if (run instanceof FeatureAction) {
      const engravings = (step.inputs ?? []).map((inputs) => engravingsOf(inputs, edition));
      return run.describe(step, engravings, edition);
    }
    if (!(run instanceof EngravingAction)) return describeCommand(workspace, step, outputs);
    const surroundings = { lilypondArgs, followsCommand, projectOutputs: outputs };
    const plain = await describeEngraving(workspace, step, run, surroundings);
    const job = edition ? edition.change(withEnding(plain, edition.ending)) : plain;
    return step.takenBy?.prepare(job) ?? job;
  }

  const jobsOf = (some: readonly Step[]): DescribedStep[] => some.flatMap((step) => byStep.get(originalOf(step)) ?? []);

  function engravingsOf(inputs: readonly Step[], taker?: Edition): TakenEngraving[] {
    return inputs.flatMap((input) => {
      const fitting = jobsOf([input]).filter(({ edition }) => edition?.partOf === taker?.label);
      const isNamed = input.original !== undefined;
      return fitting.flatMap(({ job }) => (job.kind === 'engraving' ? { job, isNamed } : []));
    });
  }

  for await (const step of steps) {
    const { resolved } = step;
    const missing = missingInputOf(workspace, step);
    const lacksInput = missing !== undefined;
    if (lacksInput && !followsCommand) {
      throw (await resolved.whyMissing?.()) ?? missingInput(workspace, resolved.project, resolved.target, missing);
    }
    const needs = jobsOf(step.needs).map(({ number }) => number);
    const firstNumber = described.length;
    for (const edition of await editionsOf(workspace, step)) {
      let job: Job = { ...(await describe(step, edition)), edition: edition?.label };
      for (const { changeJob } of features) job = changeJob ? await changeJob(job, step, flags) : job;
      described.push({ ...step, job, edition, number: described.length, needs, lacksInput });
      // The default clean does not count: a mistyped target must fail before clean deletes anything.
      if (isCommand(job) && resolved.layer !== defaults) followsCommand = true;
    }
    byStep.set(step, described.slice(firstNumber));
  }
  return described;
}

/** The first feature that has editions wins. A step that is built as it is has one, which is undefined. */
async function editionsOf({ choices }: Workspace, step: Step): Promise<(Edition | undefined)[]> {
  for (const feature of choices.features) {
    const editions = feature.editionsOf?.(step, choices.flags);
    if (editions) return editions;
  }
  return [undefined];
}

function missingInputOf({ files }: Workspace, { resolved, rule: { run } }: Step): string | undefined {
  const isMissing = run instanceof EngravingAction && findInput(files, resolved.project, run.input) === undefined;
  return isMissing ? run.input : undefined;
}

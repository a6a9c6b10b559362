import { checkBookNames, describeBook } from '../../features/book/describe-book.js';
import { forBinding } from '../../features/book/for-binding.js';
import { once } from '../../system/memoize.js';
import { keepsFilesAside } from '../extension.js';
import { BookAction, EngravingAction } from '../rules/context.js';
import { checkDeclared } from '../rules/option-values.js';
import type { Workspace } from '../rules/workspace.js';
import { assignStages } from './assign-stages.js';
import { describeCommand } from './describe-command.js';
import { describeEngraving } from './describe-engraving.js';
import { type Books, expandTargets } from './expand-targets.js';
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
  books: Books = 'ruled',
): Promise<Job[]> {
  const { steps, error } = await expandTargets(workspace, words, books);
  const described = await describeSteps(workspace, steps, lilypondArgs);
  // Mistakes are reported in the order of the targets, so one in an earlier step goes first.
  if (error) throw error;
  checkOptions(workspace);
  const distinct = mergeEngravings(described);
  const jobs = assignStages(distinct);

  // These complete the jobs in place, since `needs` refers to them.
  const engravings = jobs.filter((job) => job.kind === 'engraving');
  const published = engravings.filter((job) => !keepsFilesAside(job));
  await separateOutputs(workspace, published);
  await checkBookNames(jobs);
  warnOfIncludes(workspace, engravings);
  return jobs;
}

async function describeSteps(
  workspace: Workspace,
  steps: readonly Step[],
  lilypondArgs: readonly string[],
): Promise<DescribedStep[]> {
  const shared = { lilypondArgs, projectOutputs: once(() => projectOutputs(workspace, lilypondArgs)) };
  const jobs = new Map<number, Job>();

  async function describe(step: Step): Promise<Job> {
    const { run } = step.rule;
    if (run instanceof BookAction && step.book) return describeBook(step, run, step.book, jobs);
    if (!(run instanceof EngravingAction)) return describeCommand(workspace, step, shared.projectOutputs);
    const job = await describeEngraving(workspace, step, run, shared);
    return step.isForBinding ? forBinding(job) : job;
  }

  const described = [];
  for (const step of steps) {
    const job = await describe(step);
    jobs.set(step.number, job);
    described.push({ ...step, job });
  }
  return described;
}

/** Any of the projects may declare an option, so this has to wait until all are open. */
function checkOptions({ choices, projects }: Workspace): void {
  const declarations = [...projects.values()].map(({ declared }) => declared);
  checkDeclared(choices.options, declarations);
}

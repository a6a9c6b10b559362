import type { Words } from '../api.js';
import { needsTools } from '../lilypond/installations/index.js';
import { cleanOutputFolder, flatten } from '../rules/context.js';
import type { CleaningJob, CommandJob, FunctionJob, ProjectOutput } from './job.js';
import { refuseToCleanProject } from './refusals.js';
import type { Step } from './step.js';
import { findToolFolder } from './which-lilypond.js';

/** The job for a step that is no engraving. */
export async function describeCommand(
  { resolved, rule, ruleIndex }: Step,
  projectOutputs: () => Promise<ProjectOutput[]>,
): Promise<CleaningJob | CommandJob | FunctionJob> {
  const { project, target } = resolved;
  const { run, parallel = false } = rule;
  const { dir, outputDir, variant } = project;
  const id = [dir, target, ruleIndex].join('\0');
  const common = { target, dir, parallel, stage: 0 };
  if (run === cleanOutputFolder) {
    refuseToCleanProject(project);
    return { ...common, kind: 'cleaning', id, outputDir, projectName: project.context.projectName, projectOutputs };
  }
  if (typeof run === 'function') {
    // A function runs once for each variant, since there is no telling whether it does the same in two.
    const action = { call: run, needs: [], findToolFolder: () => findToolFolder(project) };
    return { ...common, ...action, kind: 'function', id: `${id}\0${variant}`, variant };
  }
  const words = typeof run === 'string' ? [run] : flatten(run as Words);
  const shell = typeof run === 'string' ? project.context.shellPath : undefined;
  const toolFolder = needsTools(words) ? await findToolFolder(project) : undefined;
  return { ...common, kind: 'command', id: `${id}\0${words}`, words, shell, toolFolder, needs: [] };
}

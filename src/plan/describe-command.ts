import type { Rule, Words } from '../api.js';
import { needsTools } from '../lilypond/installations/index.js';
import { cleanOutputFolder, flatten } from '../rules/context.js';
import type { CleaningJob, CommandJob, FunctionJob, Job, ProjectOutput } from './job.js';
import { refuseToCleanProject } from './refusals.js';
import type { ResolvedTarget } from './resolve-targets.js';
import { findToolFolder } from './which-lilypond.js';

/** The job for a target's rule number `index`, if that is no engraving. The planner gives it its stage. */
export async function describeCommand(
  { project, target }: ResolvedTarget,
  { run, parallel = false }: Rule,
  index: number,
  needs: Job[],
  projectOutputs: () => Promise<ProjectOutput[]>,
): Promise<CleaningJob | CommandJob | FunctionJob> {
  const { dir, outputDir, variant } = project;
  const id = [dir, target, index].join('\0');
  const common = { target, dir, parallel, stage: 0 };
  if (run === cleanOutputFolder) {
    refuseToCleanProject(project);
    return { ...common, kind: 'cleaning', id, outputDir, projectName: project.context.projectName, projectOutputs };
  }
  if (typeof run === 'function') {
    const action = { call: run, needs, findToolFolder: () => findToolFolder(project) };
    return { ...common, ...action, kind: 'function', id: `${id}\0${variant}`, variant };
  }
  const words = typeof run === 'string' ? [run] : flatten(run as Words);
  const shell = typeof run === 'string' ? project.context.shellPath : undefined;
  const toolFolder = needsTools(words) ? await findToolFolder(project) : undefined;
  return { ...common, kind: 'command', id: `${id}\0${words}`, words, shell, toolFolder, needs };
}

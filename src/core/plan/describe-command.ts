import type { Words } from '../../api.js';
import { needsTools } from '../../lilypond/installations/index.js';
import type { OwnFileTest } from '../feature.js';
import { cleanOutputFolder } from '../rules/actions.js';
import { flatten } from '../rules/context.js';
import type { Project } from '../rules/project.js';
import type { Workspace } from '../rules/workspace.js';
import type { CleaningJob, CommandJob, FunctionJob, ProjectOutput } from './job.js';
import { refuseToCleanProject } from './refusals.js';
import type { Step } from './step.js';
import { findToolFolder } from './which-lilypond.js';

/** The job for a step that is no engraving, and no action of a feature. */
export async function describeCommand(
  workspace: Workspace,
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
    const outputs = {
      projectOutputs,
      suffixes: workspace.suffixes,
      testsOfFeatures: () => ownFilesOfFeatures(workspace, project),
    };
    return { ...common, ...outputs, kind: 'cleaning', id, outputDir, projectName: project.context.projectName };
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

function ownFilesOfFeatures(workspace: Workspace, project: Project): Promise<OwnFileTest[]> {
  return Promise.all(workspace.choices.features.flatMap(({ ownFiles }) => ownFiles?.(workspace, project) ?? []));
}

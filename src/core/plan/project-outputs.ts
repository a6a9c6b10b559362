import { basename, dirname, join, resolve } from 'node:path';
import { parseOptions, valuesOf } from '../../lilypond/index.js';
import { isLy } from '../../system/disk/paths.js';
import { EngravingAction } from '../rules/actions.js';
import { defaults } from '../rules/layer.js';
import type { Project } from '../rules/project.js';
import type { Workspace } from '../rules/workspace.js';
import { targetsOf } from './available-targets.js';
import { outputNameOf } from './describe-engraving.js';
import { findInput } from './inputs.js';
import type { ProjectOutput } from './job.js';
import { nameWithFolders } from './shared-names.js';

/** Every output name that the open projects can write, whether or not this run was asked for it. */
export async function projectOutputs(
  workspace: Workspace,
  lilypondArgs: readonly string[] = [],
): Promise<ProjectOutput[]> {
  const outputs: ProjectOutput[] = [];
  for (const project of [...workspace.projects.values()].flatMap(({ variants }) => variants)) {
    for (const action of await engravingsOf(workspace, project)) {
      outputs.push(...outputsOf(workspace, project, action, lilypondArgs));
    }
  }
  return outputs;
}

function outputsOf(
  { files, library }: Workspace,
  project: Project,
  action: EngravingAction,
  lilypondArgs: readonly string[],
): ProjectOutput[] {
  const { dir, settings, outputDir } = project;
  const path = findInput(files, project, action.input);
  if (!path) return [];
  const input = resolve(dir, path);
  const namedByRule = join(outputDir, outputNameOf(project, action, path));

  // The score may give its \books names and suffixes of their own.
  const sources = library.sourcesOf({ file: input, searchPath: [dir] });
  const names = sources.flatMap(({ lyBookNames }) => lyBookNames().names);
  const suffixes = sources.flatMap(({ lyBookNames }) => lyBookNames().suffixes);
  const basePaths = [namedByRule, ...names.map((name) => resolve(dirname(namedByRule), name))];
  const suffixed = basePaths.flatMap((basePath) => suffixes.map((suffix) => `${basePath}-${suffix}`));

  const options = parseOptions([...(settings.lilypondArgs ?? []), ...(action.options.args ?? []), ...lilypondArgs]);
  const folders = ['.', ...valuesOf(options, 'include'), ...(settings.includePaths ?? [])];
  const searchPath = folders.map((folder) => resolve(dir, folder));
  return [...basePaths, ...suffixed].map((basePath) => ({
    dir,
    input,
    basePath,
    isNamed: basePath === namedByRule,
    options,
    searchPath,
  }));
}

/** What the rules would engrave for each listed target and each `.ly` file. It does not follow their `targets`. */
async function engravingsOf(workspace: Workspace, project: Project): Promise<EngravingAction[]> {
  const { glob } = project.context;
  const named = (await targetsOf(workspace, project)).map(({ name }) => name);
  const partsInFolders = glob('*/*.ly').map((file) => `part-${basename(file)}`);
  // Only the catalogue goes through linked folders.
  const linked = workspace.catalogueOf(project.dir).paths().filter(isLy);
  const runs = [];
  for (const target of new Set([...named, ...glob('**/*.ly'), ...linked, ...partsInFolders])) {
    // If the rules throw for a target, it has no output.
    const match = await project.match(target).catch(() => undefined);
    runs.push(...(match?.rules ?? []).map(({ run }) => run));
    const mayShareName = workspace.catalogueOf(project.dir).foldersWith(basename(target)).length > 1;
    if (match?.layer === defaults && mayShareName) {
      runs.push(new EngravingAction(target, { output: nameWithFolders(project, target) }));
    }
  }
  return runs.filter((run) => run instanceof EngravingAction);
}

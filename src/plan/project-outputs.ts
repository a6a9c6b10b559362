import { basename, dirname, join, resolve } from 'node:path';
import { parseOptions, valuesOf } from '../lilypond/index.js';
import { EngravingAction } from '../rules/context.js';
import { defaults } from '../rules/layer.js';
import type { Project } from '../rules/project.js';
import type { Workspace } from '../rules/workspace.js';
import { targetsOf } from './available-targets.js';
import { outputNameOf } from './describe-engraving.js';
import { findInput } from './inputs.js';
import type { ProjectOutput } from './job.js';
import { nameWithFolders } from './shared-names.js';

/** The names that the projects' engravings give, whether or not this run was asked for them. */
export async function projectOutputs(
  workspace: Workspace,
  lilypondArgs: readonly string[] = [],
): Promise<ProjectOutput[]> {
  const outputs: ProjectOutput[] = [];
  for (const project of [...workspace.projects.values()].flatMap(({ variants }) => variants)) {
    for (const wanted of await engravingsOf(workspace, project)) {
      const found = findInput(workspace.files, project, wanted.input);
      if (!found) continue;
      const input = resolve(project.dir, found);
      const book = join(project.outputDir, outputNameOf(project, wanted, found));
      const sources = workspace.library.sourcesOf({ file: input, searchPath: [project.dir] });
      const names = sources.flatMap(({ bookNames }) => bookNames().names);
      const suffixes = sources.flatMap(({ bookNames }) => bookNames().suffixes);
      const books = [book, ...names.map((name) => resolve(dirname(book), name))];
      const suffixed = books.flatMap((each) => suffixes.map((suffix) => `${each}-${suffix}`));
      const { dir, settings } = project;
      const options = parseOptions([...(settings.lilypondArgs ?? []), ...(wanted.options.args ?? []), ...lilypondArgs]);
      const folders = ['.', ...valuesOf(options, 'include'), ...(settings.includePaths ?? [])];
      const searchPath = folders.map((folder) => resolve(dir, folder));
      for (const each of [...books, ...suffixed]) {
        outputs.push({ dir, input, book: each, isNamed: each === book, options, searchPath });
      }
    }
  }
  return outputs;
}

async function engravingsOf(workspace: Workspace, project: Project): Promise<EngravingAction[]> {
  const { glob } = project.context;
  const named = (await targetsOf(workspace, project)).map(({ name }) => name);
  const partsInFolders = glob('*/*.ly').map((file) => `part-${basename(file)}`);
  const runs = [];
  for (const target of new Set([...named, ...glob('**/*.ly'), ...partsInFolders])) {
    // A rule that refuses a target gives it no name.
    const match = await project.match(target).catch(() => undefined);
    runs.push(...(match?.rules ?? []).map(({ run }) => run));
    const mayShareName = workspace.catalogueOf(project.dir).foldersWith(basename(target)).length > 1;
    if (match?.layer === defaults && mayShareName) {
      runs.push(new EngravingAction(target, { output: nameWithFolders(project, target) }));
    }
  }
  return runs.filter((run) => run instanceof EngravingAction);
}

import { basename, dirname, join, resolve } from 'node:path';
import { WantedEngraving } from '../rules/context.js';
import type { Project } from '../rules/project.js';
import type { Workspace } from '../rules/workspace.js';
import { targetsOf } from './available-targets.js';
import { buildsFoundScores, foundTargets } from './default-all.js';
import { findInput, outputNameOf } from './describe-engraving.js';
import type { ProjectOutput } from './job.js';

/** The names that the projects' engravings give, whether or not this run was asked for them. */
export async function projectOutputs(workspace: Workspace): Promise<ProjectOutput[]> {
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
      outputs.push(...[...books, ...suffixed].map((each) => ({ input, book: each })));
    }
  }
  return outputs;
}

async function engravingsOf(workspace: Workspace, project: Project): Promise<WantedEngraving[]> {
  const { glob } = project.context;
  const named = (await targetsOf(workspace, project)).map(({ name }) => name);
  const partsInFolders = glob('*/*.ly').map((file) => `part-${basename(file)}`);
  const found = (await buildsFoundScores(workspace, project)) ? await foundTargets(workspace, project) : [];
  const rules = found.filter((meaning) => meaning.project === project).flatMap((meaning) => meaning.rules);
  for (const target of new Set([...named, ...glob('**/*.ly'), ...partsInFolders])) {
    // A rule that refuses a target gives it no name.
    const match = await project.match(target).catch(() => undefined);
    rules.push(...(match?.rules ?? []));
  }
  return rules.map(({ run }) => run).filter((run) => run instanceof WantedEngraving);
}

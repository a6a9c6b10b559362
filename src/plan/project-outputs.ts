import { basename, dirname, join, resolve } from 'node:path';
import { WantedEngraving } from '../rules/context.js';
import type { Project } from '../rules/project.js';
import type { Workspace } from '../rules/workspace.js';
import { findInput, outputNameOf } from './engraving.js';
import type { ProjectOutput } from './job.js';
import { targetsOf } from './targets.js';

/** The names that the projects' engravings give, whether or not this run was asked for them. */
export async function projectOutputs(workspace: Workspace): Promise<ProjectOutput[]> {
  const outputs: ProjectOutput[] = [];
  for (const project of [...workspace.projects.values()]) {
    for (const wanted of await engravingsOf(workspace, project)) {
      const found = findInput(workspace.files, project, wanted.input);
      if (!found) continue;
      const input = resolve(project.dir, found);
      const book = join(project.outputDir, outputNameOf(project, wanted, found));
      const { names, suffixes } = workspace.sources.bookNames(input, [project.dir]);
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
  const engravings = [];
  for (const target of new Set([...named, ...glob('**/*.ly'), ...partsInFolders])) {
    // A rule that refuses a target gives it no name.
    const match = await project.match(target).catch(() => undefined);
    engravings.push(...(match?.rules ?? []).map(({ run }) => run).filter((run) => run instanceof WantedEngraving));
  }
  return engravings;
}

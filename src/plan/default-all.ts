// What `all` means in a project without main.ly or part-*.ly.
import { dirname, resolve } from 'node:path';
import { identity, isSource, isWithin, shown, stem } from '../disk/paths.js';
import { WantedEngraving } from '../rules/context.js';
import { defaults } from '../rules/layer.js';
import type { Project } from '../rules/project.js';
import type { Workspace } from '../rules/workspace.js';
import { isTooWideToSearch } from '../sources/catalogue.js';
import { type FoundScores, findScores } from '../sources/find-scores.js';
import { count } from '../wording/errors.js';
import { inform } from '../wording/notices.js';
import { type Meaning, meaningsOf } from './meanings.js';

const known = new WeakMap<Project[], FoundScores>();

export function scoresIn(workspace: Workspace, { dir, settings, variants }: Project): FoundScores {
  const searchPath = ['.', ...(settings.includePaths ?? [])].map((path) => resolve(dir, path));
  const found = known.get(variants) ?? findScores(workspace.library, workspace.catalogueOf(dir), searchPath);
  known.set(variants, found);
  return found;
}

export async function buildsFoundScores(workspace: Workspace, project: Project): Promise<boolean> {
  return (await project.match('all'))?.layer === defaults && !workspace.hasMainOrParts(project.dir);
}

/** The targets that `all` stands for there. Scores that would share an output name get their folders in it. */
export async function foundTargets(workspace: Workspace, project: Project): Promise<Meaning[]> {
  const meanings = [];
  for (const score of scoresIn(workspace, project).scores)
    meanings.push(...(await meaningsOf(workspace, project, score)));
  const nameOf = ({ project: { dir }, target }: Meaning): string => identity(`${dir}\0${stem(target)}`);
  const uses = new Map<string, number>();
  for (const meaning of meanings) uses.set(nameOf(meaning), (uses.get(nameOf(meaning)) ?? 0) + 1);
  return meanings.map((meaning) => (uses.get(nameOf(meaning)) === 1 ? meaning : withFoldersInName(meaning)));
}

function withFoldersInName(meaning: Meaning): Meaning {
  const { project, layer, target, rules } = meaning;
  if (layer !== defaults || project.settings.outputName || !target.includes('/')) return meaning;
  const output = `${project.context.projectName}-${dirname(target).replaceAll('/', '-')}-${stem(target)}`;
  return { ...meaning, rules: rules.map((rule) => ({ ...rule, run: new WantedEngraving(target, { output }) })) };
}

export function tellOfScores(workspace: Workspace, project: Project): void {
  const { scores, leftOut } = scoresIn(workspace, project);
  const where = project.dir === process.cwd() ? '' : ` in ${shown(project.dir)}/`;
  const others = `left out ${count(leftOut.size, 'other .ly file')}`;
  if (scores.length > 0)
    inform(`Found ${count(scores.length, 'score')}${where}, and ${others}: --list shows them.`, project.dir);
}

/** A project's notes are seldom deeper in it than this. */
const MOST_LEVELS_UP = 3;

/** The project that a folder is a part of: one that has rules or a main.ly, or whose scores include files from here. */
export function projectAround(workspace: Workspace, dir: string): string | undefined {
  const above = [];
  for (let each = dirname(dir); !isTooWideToSearch(each); each = dirname(each)) above.push(each);
  const marked = above.find((each) => workspace.isProject(each));
  if (marked || !workspace.catalogueOf(dir).paths.some(isSource)) return marked;
  return above.slice(0, MOST_LEVELS_UP).find((each) => {
    const catalogue = workspace.catalogueOf(each);
    const { scores } = findScores(workspace.library, catalogue, [each]);
    return scores.some((score) => {
      const entry = { file: resolve(each, score), searchPath: [each, dir] };
      return workspace.library.filesOf(entry).some((file) => isWithin(dir, file));
    });
  });
}

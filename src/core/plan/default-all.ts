// The search for scores, which the default `all` builds in a project without main.ly or part-*.ly.
import { resolve } from 'node:path';
import { type FoundScores, findScores, type Likelihood } from '../../lilypond/sources/index.js';
import { isLy, shown } from '../../system/disk/paths.js';
import { asFile, asTyped } from '../../system/processes/quoting.js';
import { count, some } from '../../system/wording/errors.js';
import { inform } from '../../system/wording/notices.js';
import { defaults } from '../rules/layer.js';
import type { Project } from '../rules/project.js';
import type { Workspace } from '../rules/workspace.js';
import { type FoundFile, type ResolvedTarget, resolveTargets } from './resolve-targets.js';
import { filesOfLilyPond } from './which-lilypond.js';

const TREATMENT: Record<Likelihood, FoundFile> = {
  score: { isUncertain: false, mayBeIncluded: false, stagesToWait: 0 },
  doubtful: { isUncertain: true, mayBeIncluded: false, stagesToWait: 1 },
  suspect: { isUncertain: true, mayBeIncluded: true, stagesToWait: 2 },
};

/** One search serves all the variants of a project. */
const known = new WeakMap<Project[], FoundScores>();

export async function scoresIn(workspace: Workspace, project: Project): Promise<FoundScores> {
  const { dir, settings, variants } = project;
  const searchPath = ['.', ...(settings.includePaths ?? [])].map((path) => resolve(dir, path));
  const found =
    known.get(variants) ?? findScores(workspace.catalogueOf(dir), searchPath, await filesOfLilyPond(project));
  known.set(variants, found);
  return found;
}

/** Whether the search found this file, but could not tell from its text that it is a score. */
export function isUncertainIn({ scores, toCheck }: FoundScores, path: string): boolean {
  const likelihood = scores.get(path);
  return likelihood === undefined ? toCheck.includes(path) : TREATMENT[likelihood].isUncertain;
}

/** The files whose text shows that they are scores. */
export const likelyOf = (found: FoundScores): string[] =>
  [...found.scores.keys()].filter((path) => !isUncertainIn(found, path));

/** Whether `all` stands for the scores that the search finds. */
export async function buildsFoundScores(workspace: Workspace, project: Project): Promise<boolean> {
  return (await project.match('all'))?.layer === defaults && !workspace.hasMainOrParts(project.dir);
}

/** A target for each file that the search found. */
export async function foundTargets(workspace: Workspace, project: Project): Promise<ResolvedTarget[]> {
  const { scores, toCheck } = await scoresIn(workspace, project);
  const resolved = [];
  for (const [path, likelihood] of [...scores, ...toCheck.map((path) => [path, 'doubtful'] as const)]) {
    const targets = await resolveTargets(workspace, project, path);
    resolved.push(...targets.map((target) => ({ ...target, found: TREATMENT[likelihood] })));
  }
  return resolved;
}

/** For a message: ` in folder/`, or nothing if that is where mkly started. */
export const where = ({ dir }: Project): string => (dir === process.cwd() ? '' : ` in ${shown(dir)}/`);

export async function reportFoundScores(workspace: Workspace, project: Project): Promise<void> {
  const found = await scoresIn(workspace, project);
  const likely = likelyOf(found).length;
  const doubtful = found.scores.size > likely ? ` and ${count(found.scores.size - likely, 'file')} to try` : '';
  const others = `, and left out ${count(found.leftOut.size, 'other .ly file')}: --list shows them`;
  const text = `Found ${count(likely, 'score')}${doubtful}${where(project)}${found.leftOut.size > 0 ? others : ''}.`;
  const libraries = found.libraries.map((link) => libraryLine(resolve(project.dir, link))).join('');
  if (found.scores.size > 0) inform(text + includedScoresLine(found, project) + libraries, project.dir);
}

function libraryLine(link: string): string {
  const command = `mkly ${asTyped(asFile(`${shown(link)}/`))}`;
  return `\n${shown(link)}/ is a link that the project includes from, so its own scores are left out. Build them with: ${command}`;
}

function includedScoresLine({ includedScores }: FoundScores, { dir }: Project): string {
  const files = includedScores.map((path) => shown(resolve(dir, path)));
  if (!files[0]) return '';
  const command = `mkly ${asTyped(asFile(files[0]))}`;
  return files.length === 1
    ? `\n${files[0]} has a score of its own, but another file includes it. Build it by name: ${command}`
    : `\n${some(files, 3)} have scores of their own, but other files include them. Build one by name, as in: ${command}`;
}

/** Names the scores that `all` skips in a project with parts but no main.ly. One is probably the full score. */
export async function reportSkippedScores(workspace: Workspace, project: Project): Promise<void> {
  const isOther = (path: string): boolean => isLy(path) && !/^part-[^/]*$/i.test(path);
  if (workspace.files.find(project.dir, 'main.ly') || !workspace.catalogueOf(project.dir).paths().some(isOther)) return;
  const others = likelyOf(await scoresIn(workspace, project))
    .filter((path) => isOther(path) && !workspace.isInSubProject(project.dir, path))
    .map((path) => shown(resolve(project.dir, path)));
  if (!others[0]) return;
  const was = others.length > 1 ? 'were' : 'was';
  const { done = 'built', flag } = workspace.choices.wording ?? {};
  const command = ['mkly', flag, asTyped(asFile(others[0]))].filter(Boolean).join(' ');
  inform(
    `${some(others, 5)} ${was} not ${done}: "all" is main.ly and part-*.ly. Name it, as in: ${command}`,
    project.dir,
  );
}

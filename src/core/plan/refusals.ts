import { basename, dirname, join } from 'node:path';
import { isGlob } from '../../system/disk/globs.js';
import { isTooWideToSearch } from '../../system/disk/home.js';
import { nearestFiles } from '../../system/disk/listing.js';
import { isLy, isWithin, real, shown } from '../../system/disk/paths.js';
import { asTyped } from '../../system/processes/quoting.js';
import { some, suggest, UserError } from '../../system/wording/errors.js';
import { defaults } from '../rules/layer.js';
import type { Project } from '../rules/project.js';
import type { Workspace } from '../rules/workspace.js';
import { targetsOf } from './available-targets.js';
import { scoresIn, where } from './default-all.js';
import { type EngravingJob, type Job, labelOf } from './job.js';
import { projectAround } from './project-around.js';

/** The names of a project's targets. In a very large folder, only the nearest. */
async function namesForHint(workspace: Workspace, project: Project): Promise<string[]> {
  const targets = await targetsOf(workspace, project, nearestFiles(project.dir).levels);
  return targets.map(({ name }) => name);
}

export async function unknownTarget(workspace: Workspace, project: Project, word: string): Promise<UserError> {
  const names = await namesForHint(workspace, project);
  const short = names.flatMap((name) => [name.replace(/\.ly$/i, ''), name.replace(/^part-|\.ly$/gi, '')]);
  const cause = isGlob(word) ? `nothing matches "${word}"` : `there is no target or file "${word}"`;
  const hint = suggestFolder(word, names) || suggest(word, [...names, ...short]);
  return new UserError(`${cause}${where(project)}.`, `${hint}"mkly --list" shows what can be built.`);
}

/** For the name of a score that was typed without its folder. */
function suggestFolder(word: string, names: readonly string[]): string {
  const bare = (name: string): string => name.toLowerCase().replace(/\.ly$/, '');
  const paths = names.filter((name) => isLy(name) && name.includes('/') && bare(basename(name)) === bare(word));
  if (paths.length === 0) return '';
  const quoted = paths.map((path) => `"${path}"`);
  return `Did you mean ${paths.length > 1 ? 'one of ' : ''}${some(quoted, 3)}? `;
}

export function missingInput({ files }: Workspace, project: Project, target: string, input: string): UserError {
  const near = suggest(input, files.glob(project.dir, `${dirname(input)}/*.ly`));
  return new UserError(
    `"${target}" needs "${input}", and there is no such file${where(project)}.`,
    `${near}Create it, or correct the rule.`,
  );
}

export async function nothingToBuild(workspace: Workspace, project: Project, target: string): Promise<UserError> {
  const cause = `nothing to build${where(project)}`;
  const mkly = project.dir === process.cwd() ? 'mkly' : `mkly ${asTyped(`${shown(project.dir)}/`)}`;
  const isDefault = (await project.match(target))?.layer === defaults;
  if (isDefault && target === 'parts') {
    return new UserError(`${cause}: there is no part-*.ly.`, `"${mkly} --list" shows what can be built.`);
  }
  if (isDefault && isTooWideToSearch(project.dir)) {
    return new UserError(
      `${cause}: mkly does not search this folder for scores.`,
      "Go into a project's folder, or name a .ly file.",
    );
  }
  const others = (await namesForHint(workspace, project)).filter((name) => !isLy(name) && name !== 'clean');
  const around = hintForProjectAround(workspace, project.dir);
  const leftOut = isDefault ? [...(await scoresIn(workspace, project)).leftOut.keys()] : [];
  const hints = [
    around,
    !around &&
      leftOut.length > 0 &&
      `It left out ${some(leftOut, 8)}: "${mkly} --list" says why. Name a file to build it all the same.`,
    others.length > 0 && `The rules offer ${some(others)}.`,
  ].filter(Boolean);
  return new UserError(
    `${cause}${isDefault ? ': there is no score' : ''}.`,
    hints.join('\n') || 'Start a project with "mkly --init".',
  );
}

/** For a build in which every file turned out to be no score. */
export function foundNoScore(workspace: Workspace, jobs: readonly Job[]): UserError {
  const tried = `It tried ${some(jobs.map(labelOf), 8)}. Name one, to see what it lacks.`;
  const around = jobs[0] && hintForProjectAround(workspace, jobs[0].dir);
  return new UserError('nothing to build: there is no score.', around ?? tried);
}

function hintForProjectAround(workspace: Workspace, dir: string): string | undefined {
  const around = projectAround(workspace, dir);
  if (!around) return undefined;
  return `This folder is part of the project ${basename(around)}. Build that with: mkly ${asTyped(`${shown(around)}/`)}`;
}

export function sameOutput(one: EngravingJob, other: EngravingJob): UserError {
  const [first, second] = [one, other].map((job) =>
    job.input === job.target ? labelOf(job) : `${labelOf(job)} (from ${job.input})`,
  );
  const hint =
    one.target === other.target && one.variant !== other.variant
      ? "Put the option's value into the output's name."
      : 'Rename one, or give it a rule with another output.';
  return new UserError(
    `${first} and ${second} would both be written as ${shown(join(one.outputDir, one.output))}.`,
    hint,
  );
}

export function noProjects(folders: string[]): UserError {
  return new UserError(
    `there is no project in ${some(folders)}.`,
    'A project has a main.ly, a part-*.ly or a rules file.',
  );
}

export function refuseToCleanProject({ dir, outputDir, context }: Project): void {
  if (![dir, context.projectRoot].some((folder) => isWithin(real(outputDir), real(folder)))) return;
  throw new UserError(
    `clean refuses to work in "${context.outputDir}", which holds the project itself.`,
    'Use an output folder of its own, or delete by hand.',
  );
}

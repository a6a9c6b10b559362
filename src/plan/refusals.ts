import { dirname } from 'node:path';
import { defaults } from '../rules/layer.js';
import type { Project } from '../rules/project.js';
import type { Workspace } from '../rules/workspace.js';
import { some, suggest, UserError } from '../system/errors.js';
import { isGlob } from '../system/files.js';
import { isLy, isWithin, real, shown } from '../system/paths.js';
import { asTyped } from '../system/shell.js';
import { targetsOf } from './targets.js';

const where = ({ dir }: Project): string => (dir === process.cwd() ? '' : ` in ${shown(dir)}/`);

export async function unknownTarget(workspace: Workspace, project: Project, word: string): Promise<UserError> {
  const names = (await targetsOf(workspace, project)).map(({ name }) => name);
  const short = names.flatMap((name) => [name.replace(/\.ly$/i, ''), name.replace(/^part-|\.ly$/gi, '')]);
  const cause = isGlob(word) ? `nothing matches "${word}"` : `there is no target or file "${word}"`;
  return new UserError(
    `${cause}${where(project)}.\n${suggest(word, [...names, ...short])}"mkly --list" shows what can be built.`,
  );
}

export function missingInput({ files }: Workspace, project: Project, target: string, input: string): UserError {
  const near = suggest(input, files.glob(project.dir, `${dirname(input)}/*.ly`));
  return new UserError(
    `"${target}" needs "${input}", and there is no such file${where(project)}.\n${near}Create it, or correct the rule.`,
  );
}

export async function nothingToBuild(workspace: Workspace, project: Project, target: string): Promise<UserError> {
  const names = (await targetsOf(workspace, project)).map(({ name }) => name);
  const mkly = project.dir === process.cwd() ? 'mkly' : `mkly ${asTyped(`${shown(project.dir)}/`)}`;
  const scores = names.filter(isLy);
  const folders = names.filter((name) => name.endsWith('/'));
  const others = names.filter((name) => !isLy(name) && !name.endsWith('/') && name !== 'clean');
  const everyScore = scores.some((file) => file.includes('/')) ? '**/*.ly' : '*.ly';
  const command = `${mkly} ${asTyped(scores.length === 1 ? scores.join() : everyScore)}`;
  const mends = [
    scores.length > 0 &&
      `It sees ${some(scores, 8)}.\nBuild with "${command}", or write rules for them with "mkly --init".`,
    folders.length > 0 && `Build the sub-projects (${some(folders)}) with "mkly ${asTyped('**/')}".`,
    others.length > 0 && `The rules offer ${some(others)}.`,
  ].filter(Boolean);
  const wanted = target === 'parts' ? 'part-*.ly' : 'main.ly or part-*.ly';
  const lacking = (await project.match(target))?.layer === defaults ? `: there is no ${wanted}` : '';
  return new UserError(
    `nothing to build${where(project)}${lacking}.\n${mends.join('\n') || 'Start a project with "mkly --init".'}`,
  );
}

export function noProjects(folders: string[]): UserError {
  return new UserError(
    `there is no project in ${some(folders)}.\nA project has a main.ly, a part-*.ly or a rules file.`,
  );
}

export function refuseToCleanProject({ dir, outputDir, context }: Project): void {
  if (![dir, context.projectRoot].some((folder) => isWithin(real(outputDir), real(folder)))) return;
  throw new UserError(
    `clean refuses to work in "${context.outputDir}", which holds the project itself.\nUse an output folder of its own, or delete by hand.`,
  );
}

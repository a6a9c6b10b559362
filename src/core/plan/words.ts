// From the words of a command line, or of a rule's `targets`, to the targets that they stand for.

import { isGlob } from '../../system/disk/globs.js';
import type { UserError } from '../../system/wording/errors.js';
import { RulesError } from '../../system/wording/errors.js';
import { defaults } from '../rules/layer.js';
import type { Project } from '../rules/project.js';
import type { Workspace } from '../rules/workspace.js';
import { defaultTargets } from './available-targets.js';
import { refuseEndlessName } from './endless-rules.js';
import { groupsOf } from './folder-switches.js';
import { noProjects, unknownTarget } from './refusals.js';
import type { ResolvedTarget } from './resolve-targets.js';
import { resolveTargets } from './resolve-targets.js';

/** The targets whose rules led here, outermost first. Empty for a word of the command line. */
export type Parents = readonly ResolvedTarget[];

export interface Word {
  /** Absent after a folder that no target follows, which means its default targets. */
  text?: string;
  /** The projects that it applies to. */
  projects: Project[];
}

/** Each word comes with all its projects, so that their engravings share a stage. */
export async function wordsIn(
  workspace: Workspace,
  dir: string,
  texts: readonly string[],
  parents: Parents,
): Promise<Word[]> {
  const groups = await groupsOf(workspace, dir, texts);
  return groups.flatMap(({ folders, projects, words }) => {
    if (parents.length === 0 && projects.length === 0) throw noProjects(folders);
    return words.length > 0 ? words.map((text) => ({ text, projects })) : [{ projects }];
  });
}

/** A word's targets, each in all the variants that are built. */
export async function targetsOfWord(
  workspace: Workspace,
  { text, projects }: Word,
  parents: Parents,
): Promise<ResolvedTarget[]> {
  const byProject = [];
  for (const project of projects) {
    byProject.push(
      await (text === undefined ? defaultsOf(workspace, project) : targetsNamed(workspace, project, text, parents)),
    );
  }
  return inEveryVariant(byProject.flat(), parents);
}

export async function inEveryVariant(targets: readonly ResolvedTarget[], parents: Parents): Promise<ResolvedTarget[]> {
  const variants = [];
  for (const resolved of targets) {
    for (const project of resolved.project.variantsFor(parents.at(-1)?.project)) {
      // The rules may differ from one variant to the next.
      const match = project === resolved.project ? resolved : await project.match(resolved.target);
      if (match) variants.push({ ...resolved, ...match, project });
    }
  }
  return variants;
}

export const keyOf = ({ project, target }: ResolvedTarget): string => [project.dir, target, project.variant].join('\0');

async function defaultsOf(workspace: Workspace, project: Project): Promise<ResolvedTarget[]> {
  const names = await defaultTargets(project);
  const targets = await Promise.all(names.map((name) => resolveTargets(workspace, project, name)));
  return targets.flat();
}

async function targetsNamed(
  workspace: Workspace,
  project: Project,
  text: string,
  parents: Parents,
): Promise<ResolvedTarget[]> {
  refuseEndlessName(text, parents);
  const parent = parents.at(-1);
  const [variant = project] = project.variantsFor(parent?.project);
  const targets = await resolveTargets(workspace, variant, text);

  async function whyUnknown(): Promise<UserError> {
    const error = await unknownTarget(workspace, project, text);
    if (!parent) return error;
    return new RulesError(`${parent.layer.source}: in the targets of "${parent.target}", ${error.message}`, error.hint);
  }

  if (targets.length === 0 && !isGlob(text)) throw await whyUnknown();
  // The default rules take any .ly file, so one that is missing is most likely a typo.
  return targets.map((each) => (!each.ready && each.layer === defaults ? { ...each, whyMissing: whyUnknown } : each));
}

import { defaults } from '../rules/layer.js';
import type { Project } from '../rules/project.js';
import type { Workspace } from '../rules/workspace.js';
import { defaultTargets } from './available-targets.js';
import { buildsFoundScores, foundTargets } from './default-all.js';
import { groupsOf } from './folder-switches.js';
import { MOST_TARGETS, type ResolvedTarget, resolveTargets } from './resolve-targets.js';

/** The default `clean` of every other project that a bare mkly builds. A user's own `clean` there is not run. */
export async function cleanTargetsBelow(workspace: Workspace, project: Project): Promise<ResolvedTarget[]> {
  const built = await projectsBuiltFrom(workspace, project).catch(() => []);
  const others = built.filter(({ dir }) => dir !== project.dir);
  const resolved = await Promise.all(others.map((other) => resolveTargets(workspace, other, 'clean')));
  return resolved.flat().filter(({ layer }) => layer === defaults);
}

/**
 * The projects in which a bare mkly builds something. Unlike `expandTargets`, this prints nothing, and passes over
 * unknown targets, missing inputs and cycles: a project that cannot be built can still be cleaned.
 */
async function projectsBuiltFrom(workspace: Workspace, start: Project): Promise<Project[]> {
  const reached = new Map<string, ResolvedTarget>();
  async function reach(project: Project, words: readonly string[]): Promise<void> {
    for (const word of words.length > 0 ? words : await defaultTargets(project)) {
      const isSearch = word === 'all' && (await buildsFoundScores(workspace, project));
      const targets = await (isSearch ? foundTargets(workspace, project) : resolveTargets(workspace, project, word));
      for (const resolved of targets) {
        if (reached.size < MOST_TARGETS) reached.set(`${resolved.project.dir}\0${resolved.target}`, resolved);
      }
    }
  }

  await reach(start, []);
  // The loop also visits the targets that are added while it runs.
  for (const { project, rules } of reached.values()) {
    for (const { targets } of rules) {
      if (!targets?.length) continue;
      for (const group of await groupsOf(workspace, project.dir, targets)) {
        for (const each of group.projects) await reach(each, group.words);
      }
    }
  }
  return [...new Set([...reached.values()].map(({ project }) => project))];
}

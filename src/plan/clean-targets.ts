import type { Project } from '../rules/project.js';
import type { Workspace } from '../rules/workspace.js';
import { defaultTargets } from './available-targets.js';
import { buildsFoundScores, foundTargets } from './default-all.js';
import { groupsOf } from './folder-switches.js';
import { type ResolvedTarget, resolveTargets } from './resolve-targets.js';

/** The projects in which a bare mkly builds something. */
export async function projectsBuiltFrom(workspace: Workspace, project: Project): Promise<Set<Project>> {
  const met = new Map<string, ResolvedTarget>();
  const meet = async (inside: Project, words: readonly string[]): Promise<void> => {
    for (const word of words.length > 0 ? words : await defaultTargets(inside)) {
      const isFound = word === 'all' && (await buildsFoundScores(workspace, inside));
      for (const match of await (isFound ? foundTargets(workspace, inside) : resolveTargets(workspace, inside, word))) {
        if (met.size < MOST_TARGETS) met.set(`${match.project.dir}\0${match.target}`, match);
      }
    }
  };
  await meet(project, []);
  for (const { project: asker, rules } of met.values()) {
    for (const { targets = [] } of rules.filter((rule) => rule.targets?.length)) {
      for (const group of await groupsOf(workspace, asker.dir, targets)) {
        for (const inside of group.projects) await meet(inside, group.words);
      }
    }
  }
  return new Set([...met.values()].map((match) => match.project));
}

export const MOST_TARGETS = 100_000;

import { FeatureAction } from '../rules/actions.js';
import { defaults } from '../rules/layer.js';
import type { Project } from '../rules/project.js';
import type { Workspace } from '../rules/workspace.js';
import { buildsFoundScores, foundTargets } from './default-all.js';
import { refuseEndlessRules } from './endless-rules.js';
import type { ResolvedTarget } from './resolve-targets.js';
import { resolveTargets } from './resolve-targets.js';
import type { Parents } from './words.js';
import { keyOf, targetsOfWord, wordsIn } from './words.js';
/** The default `clean` of every other project that a bare mkly builds. A user's own `clean` there is not run. */
export async function cleanTargetsBelow(workspace: Workspace, project: Project): Promise<ResolvedTarget[]> {
  const others = (await projectsBuiltFrom(workspace, project)).filter(({ dir }) => dir !== project.dir);
  const resolved = await Promise.all(others.map((other) => resolveTargets(workspace, other, 'clean')));
  return resolved.flat().filter(({ layer }) => layer === defaults);
}

/** It passes over mistakes, so that a broken project can be cleaned. */
async function projectsBuiltFrom(workspace: Workspace, start: Project): Promise<Project[]> {
  const projects = new Map<string, Project>();
  const visited = new Set<string>();

  async function visitWords(dir: string, texts: readonly string[], parents: Parents): Promise<void> {
    for (const word of await wordsIn(workspace, dir, texts, parents)) {
      await visitAll(await targetsOfWord(workspace, word, parents).catch(() => []), parents);
    }
  }

  async function visitAll(targets: readonly ResolvedTarget[], parents: Parents): Promise<void> {
    for (const resolved of targets) await visit(resolved, parents).catch(() => {});
  }

  async function visit(resolved: ResolvedTarget, parents: Parents): Promise<void> {
    if (visited.has(keyOf(resolved))) return;
    refuseEndlessRules(resolved, parents, visited.size);
    visited.add(keyOf(resolved));
    const { project, target, rules } = resolved;
    if (!projects.has(project.dir)) projects.set(project.dir, project);

    const chain = [...parents, resolved];
    if (target === 'all' && (await buildsFoundScores(workspace, project))) {
      return visitAll(await foundTargets(workspace, project), chain);
    }
    const lists = rules.flatMap(({ targets = [], run }) => [
      targets,
      ...(run instanceof FeatureAction ? run.inputs : []),
    ]);
    for (const texts of lists.filter((list) => list.length > 0)) await visitWords(project.dir, texts, chain);
  }

  await visitWords(start.dir, [], []);
  return [...projects.values()];
}

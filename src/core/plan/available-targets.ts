import { resolve } from 'node:path';
import type { Rule } from '../../api.js';
import { isGlob } from '../../system/disk/globs.js';
import { defaults } from '../rules/layer.js';
import { type Project, patternsOf, ruleMatches } from '../rules/project.js';
import type { Workspace } from '../rules/workspace.js';
import { buildsFoundScores, isUncertainIn, scoresIn } from './default-all.js';
import { findInput, inputsOf } from './inputs.js';

export interface Target {
  name: string;
  description: string;
}

// Lists and hints look at most three folders deep, to stay quick in a large folder such as the home folder.
const NEARBY = ['', '*/', '*/*/', '*/*/*/'];

/**
 * What can be built in a project: the names that its rules give, the files that they take, and its sub-projects. It
 * reads at most `levels` levels of folders, counting the project's own.
 */
export async function targetsOf(workspace: Workspace, project: Project, levels = Infinity): Promise<Target[]> {
  const { files } = workspace;
  const { glob } = project.context;
  const nearby = (pattern: string, depth: number): string[] => {
    if (depth < 1) return [];
    return glob(depth === 1 ? pattern : `{${NEARBY.slice(0, depth).join()}}${pattern}`);
  };
  const subProjects = nearby('*/', levels - 1).filter((dir) => workspace.isSubProject(resolve(project.dir, dir)));
  const scores = nearby('*.ly', levels).filter((file) => !subProjects.some((dir) => file.startsWith(dir)));
  const hasWork = (rule: Rule): boolean =>
    inputsOf({ rules: [rule] }).every((input) => !input || findInput(files, project, input)) &&
    (rule.targets?.some((pattern) => glob(pattern).length > 0) ?? true);
  const targets = new Map<string, string>();
  for (const layer of project.layers) {
    for (const rule of await project.listed(layer)) {
      // A default rule with no files is not listed. A user's rule is, since a command may create its input.
      if (layer === defaults && !hasWork(rule)) continue;
      for (const name of namesOf(rule, glob, scores)) {
        const spelt = files.find(project.dir, name) ?? name;
        if (!targets.has(spelt)) targets.set(spelt, rule.description ?? '');
      }
    }
  }
  for (const dir of subProjects) targets.set(dir, 'a sub-project');
  return [...targets].map(([name, description]) => ({ name, description }));
}

/** `targetsOf`, and the files that `all` builds or leaves out. This reads the whole project. */
export async function targetsAndScoresOf(workspace: Workspace, project: Project): Promise<Target[]> {
  const targets = await targetsOf(workspace, project);
  if (!(await buildsFoundScores(workspace, project))) return targets;
  const search = await scoresIn(workspace, project);
  const { scores, leftOut } = search;
  const inOutputFolders = workspace.files
    .names(project.dir)
    .filter((name) => name.startsWith('output-'))
    .flatMap((name) => workspace.files.glob(resolve(project.dir, name), '**/*.ly').map((path) => `${name}/${path}`))
    .filter((path) => !workspace.library.source(resolve(project.dir, path)).isGenerated);
  const found = [
    ...(scores.size > 0 ? [{ name: 'all', description: 'every score' }] : []),
    ...[...scores.keys()].map((name) => ({
      name,
      description: isUncertainIn(search, name) ? 'perhaps a score' : 'a score',
    })),
    ...inOutputFolders.map((name) => ({ name, description: "left out: its folder is named as a branch's output is" })),
    ...[...leftOut].map(([name, reason]) => ({ name, description: `left out: ${reason}` })),
  ];
  const names = new Set(found.map(({ name }) => name));
  return [...found, ...targets.filter(({ name }) => !names.has(name))];
}

/** What a bare mkly builds: `all` or, if no rule takes that, the first rule. */
export async function defaultTargets(project: Project): Promise<string[]> {
  if (await project.match('all')) return ['all'];
  const { glob } = project.context;
  for (const layer of project.layers) {
    const [first] = await project.listed(layer);
    if (first) return namesOf({ pattern: patternsOf(first).slice(0, 1) }, glob, glob('**/*.ly'));
  }
  return [];
}

/** A rule's names, and the files that its globs match. A RegExp is tried on `scores`. */
function namesOf(rule: Rule, glob: (pattern: string) => string[], scores: string[]): string[] {
  return patternsOf(rule).flatMap((pattern) => {
    if (pattern instanceof RegExp) return scores.filter((file) => ruleMatches({ pattern }, file));
    return isGlob(pattern) ? glob(pattern) : [pattern].filter(Boolean);
  });
}

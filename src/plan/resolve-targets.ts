import { dirname, isAbsolute, posix, resolve } from 'node:path';
import { defaults } from '../rules/layer.js';
import { type Match, type Project, patternsOf } from '../rules/project.js';
import type { Workspace } from '../rules/workspace.js';
import { isGlob } from '../system/disk/globs.js';
import { isLy, isSource, isWithin, relativeTo, slashed } from '../system/disk/paths.js';
import { findInput, inputsOf } from './inputs.js';

/** More targets than this mean that the rules expand without end. */
export const MOST_TARGETS = 100_000;

/** What a word means: a target, and the project that builds it. */
export interface ResolvedTarget extends Match {
  project: Project;
  /** False if it lacks an input, which a command may yet create. */
  ready: boolean;
  /** Present if nobody named it, and `all` found it. */
  found?: FoundFile;
}

/** How to treat a file that the search for scores found. */
export interface FoundFile {
  /** Whether only running it can tell if it is a score. */
  isUncertain: boolean;
  mayBeIncluded: boolean;
  /** It runs this many stages after the likely scores, since one of them may turn out to include it. */
  stagesToWait: number;
}

/** Every target that a word stands for in a project: one, or those of a glob, or none. */
export async function resolveTargets(workspace: Workspace, project: Project, typed: string): Promise<ResolvedTarget[]> {
  const word = slashed(typed);
  const exists = (name: string): boolean => workspace.files.find(project.dir, name) !== undefined;
  const names = isGlob(word) && !spellings(word).some(exists) ? project.context.glob(word) : [word];
  const resolved = [];
  for (const name of names) {
    const match = await resolveTarget(workspace, project, name);
    // The default rules take an .ily file only by its name.
    if (match && (name === word || isLy(name) || match.layer !== defaults || !isSource(name))) resolved.push(match);
  }
  return resolved;
}

async function resolveTarget(
  workspace: Workspace,
  project: Project,
  word: string,
): Promise<ResolvedTarget | undefined> {
  if (!word.includes('/')) return spell(workspace, project, word);
  const path = isAbsolute(word) ? relativeTo(project.dir, word) : posix.normalize(word);
  const here = isLy(path) ? undefined : await spell(workspace, project, path);
  if (here?.target === path && (here.layer !== defaults || !isSource(path))) return here;
  // foo/main.ly means foo/ main.ly. Like any folder, foo/ may be meant from where mkly started.
  const base = here?.ready || workspace.files.find(project.dir, path) ? project.dir : workspace.choices.root;
  const file = resolve(base, path);
  for (let dir = dirname(file); dir !== project.dir && dir !== dirname(dir); dir = dirname(dir)) {
    if (workspace.isSubProject(dir)) return spell(workspace, await workspace.project(dir), relativeTo(dir, file));
    if (isWithin(dir, project.dir)) break;
  }
  return spell(workspace, project, path);
}

function spellings(word: string): string[] {
  const file = isLy(word) ? word : `${word}.ly`;
  return [...new Set([word, file, ...(/^part-|\//i.test(word) ? [] : [`part-${file}`])])];
}

/** A rule of that very name, else the first of `foo.ly` and `part-foo.ly` that can be built. */
async function spell(workspace: Workspace, project: Project, word: string): Promise<ResolvedTarget | undefined> {
  let unready: ResolvedTarget | undefined;
  for (const name of spellings(word)) {
    const file = workspace.files.find(project.dir, name);
    const match = await project.match(file ?? name);
    if (!match) continue;
    const inputs = inputsOf(match);
    const meant =
      name === word || file || inputs.length > 0 || match.rules.some((rule) => patternsOf(rule).includes(name));
    if (!meant) continue;
    const ready = (name === word && !isLy(word)) || inputs.every((input) => findInput(workspace.files, project, input));
    if (ready) return { ...match, project, ready };
    // Any typo would pass for a file that is yet to be made, so that takes a name which is clearly meant.
    const clear = name === word || /^(main$|part-)/i.test(word) || match.rules.some((rule) => rule.targets);
    if (clear) unready ??= { ...match, project, ready };
  }
  return unready;
}

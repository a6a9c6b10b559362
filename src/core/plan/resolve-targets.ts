import { dirname, isAbsolute, posix, resolve } from 'node:path';
import { isGlob } from '../../system/disk/globs.js';
import { isLy, isSource, isWithin, relativeTo, slashed } from '../../system/disk/paths.js';
import { defaults } from '../rules/layer.js';
import { type Match, type Project, patternsOf } from '../rules/project.js';
import type { Workspace } from '../rules/workspace.js';
import { findInput, inputsOf } from './inputs.js';

/** What a word means: a target, and the project that builds it. */
export interface ResolvedTarget extends Match {
  project: Project;
  /** False if it lacks an input, which a command may yet create. */
  ready: boolean;
  /** The error to give if no command comes before it. */
  whyMissing?(): Promise<Error>;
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
  // A file's name may look like a glob.
  const isPattern = isGlob(word) && !spellings(word).some(exists);
  const resolved = [];
  for (const name of isPattern ? project.context.glob(word) : [word]) {
    const match = await resolveTarget(workspace, project, name);
    if (!match) continue;
    // The default rules build an .ily file only if it is named, and not if a glob matches it.
    const isGlobbedInclude = name !== word && isSource(name) && !isLy(name);
    if (!isGlobbedInclude || match.layer !== defaults) resolved.push(match);
  }
  return resolved;
}

/** A path may lead into a sub-project, which then builds it. */
async function resolveTarget(
  workspace: Workspace,
  project: Project,
  word: string,
): Promise<ResolvedTarget | undefined> {
  if (!word.includes('/')) return matchSpelling(workspace, project, word);
  const path = isAbsolute(word) ? relativeTo(project.dir, word) : posix.normalize(word);

  // This project keeps a path that has a rule of exactly that name, such as docs/book.pdf.
  const here = isLy(path) ? undefined : await matchSpelling(workspace, project, path);
  const isDefaultForSource = here?.layer === defaults && isSource(path);
  if (here?.target === path && !isDefaultForSource) return here;

  // foo/main.ly means foo/ main.ly. Like any folder, foo/ may be relative to where mkly started.
  const isHere = here?.ready || workspace.files.find(project.dir, path) !== undefined;
  const file = resolve(isHere ? project.dir : workspace.choices.root, path);
  const dir = subProjectHolding(workspace, project, file);
  if (dir === undefined) return matchSpelling(workspace, project, path);
  return matchSpelling(workspace, await workspace.project(dir), relativeTo(dir, file));
}

/** The folder of the nearest sub-project above a file. The search ends at `project`, or at a folder that holds it. */
function subProjectHolding(workspace: Workspace, project: Project, file: string): string | undefined {
  for (let dir = dirname(file); dir !== project.dir && dir !== dirname(dir); dir = dirname(dir)) {
    if (workspace.isSubProject(dir)) return dir;
    if (isWithin(dir, project.dir)) break;
  }
  return undefined;
}

/** `foo` may mean `foo`, `foo.ly` or `part-foo.ly`. */
function spellings(word: string): string[] {
  const file = isLy(word) ? word : `${word}.ly`;
  const mayBePart = !/^part-/i.test(word) && !word.includes('/');
  return [...new Set([word, file, ...(mayBePart ? [`part-${file}`] : [])])];
}

/** The first spelling that can be built now or, failing that, the first whose input a command may create. */
async function matchSpelling(
  workspace: Workspace,
  project: Project,
  word: string,
): Promise<ResolvedTarget | undefined> {
  let unready: ResolvedTarget | undefined;
  for (const name of spellings(word)) {
    const file = workspace.files.find(project.dir, name);
    const match = await project.match(file ?? name);
    if (!match) continue;
    const isAsTyped = name === word;
    const inputs = inputsOf(match);
    // A guessed spelling does not count if it only fits the glob or RegExp of a command.
    const hasOwnRule = match.rules.some((rule) => patternsOf(rule).includes(name));
    if (!isAsTyped && !file && inputs.length === 0 && !hasOwnRule) continue;

    const namesRule = isAsTyped && !isLy(word);
    const ready = namesRule || inputs.every((input) => findInput(workspace.files, project, input));
    if (ready) return { ...match, project, ready };
    // Any typo could pass for a file that is yet to be created, so only a name that is clearly meant may.
    const isClearlyMeant = isAsTyped || /^(main$|part-)/i.test(word) || match.rules.some((rule) => rule.targets);
    if (isClearlyMeant) unready ??= { ...match, project, ready };
  }
  return unready;
}

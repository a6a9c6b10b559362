// Works out the settings that the owner of an existing project would write.

import { dirname, isAbsolute, resolve } from 'node:path';
import { likelyOf, scoresIn } from '../../core/plan/default-all.js';
import { ownersOf } from '../../core/plan/include-warnings.js';
import { filesOfLilyPond } from '../../core/plan/which-lilypond.js';
import type { Project } from '../../core/rules/project.js';
import type { Workspace } from '../../core/rules/workspace.js';
import { type Entry, type LostInclude, searchForIncludes } from '../../lilypond/sources/index.js';
import { relativeTo, shown, statOf } from '../../system/disk/paths.js';
import { memoize } from '../../system/memoize.js';
import { some } from '../../system/wording/errors.js';
import { constantsIn } from './constants.js';

export interface Survey {
  scores: string[];
  /** The files that may be scores. Only a build can tell. */
  doubtful: string[];
  leftOut: Map<string, string>;
  /** Whether the default `all` would miss some of the scores. */
  needsAll: boolean;
  includePaths: string[];
  /** Where the scores expect to run. Without it, they need no folder in particular. */
  runsIn?: 'own folder' | 'project' | 'output folder';
  hasSubProjects: boolean;
  /** Scheme that the owner's build gives to every score. */
  definitions: string[];
  /** What was chosen and why, in sentences. */
  choices: string[];
}

export async function survey(workspace: Workspace, project: Project): Promise<Survey> {
  const { dir } = project;
  const all = await scoresIn(workspace, project);
  const scores = likelyOf(all);
  const doubtful = [...all.scores.keys()].filter((path) => all.scores.get(path) === 'doubtful');
  const needsAll =
    workspace.hasMainOrParts(dir) && [...scores, ...doubtful].some((score) => !/^(main|part-[^/]*)\.ly$/i.test(score));
  const found: Survey = {
    scores,
    doubtful,
    leftOut: all.leftOut,
    needsAll,
    hasSubProjects: scores.some((score) => workspace.isInSubProject(dir, score)),
    includePaths: [],
    definitions: [],
    choices: [],
  };
  const files = (scores.length > 0 ? scores : doubtful).map((score) => resolve(dir, score));
  await chooseIncludePaths(workspace, project, files, found);
  const entries = files.map((file) => entryFor(file, dir, found));
  if (!found.runsIn) chooseWorkDir(workspace, project, entries, found);
  // From their own folders, scores no longer find what they include from the project's.
  if (found.runsIn === 'own folder') await chooseIncludePaths(workspace, project, files, found);
  adoptDefinitions(workspace, project, entries, found);
  return found;
}

const MOST_CHOICES = 12;

function entryFor(file: string, dir: string, { runsIn, includePaths }: Survey): Entry {
  return {
    file,
    searchPath: [runsIn === 'own folder' ? dirname(file) : dir, ...includePaths.map((path) => resolve(dir, path))],
  };
}

/** Adds one include folder at a time: the one that has the most of the includes that are still missing. */
async function chooseIncludePaths(
  workspace: Workspace,
  project: Project,
  files: string[],
  found: Survey,
): Promise<void> {
  const lost = await lostIncludes(
    workspace,
    project,
    files.map((file) => entryFor(file, project.dir, found)),
  );
  const beside = lost.find(({ isBeside }) => isBeside);
  if (beside && found.runsIn !== 'own folder') {
    found.runsIn = 'own folder';
    found.choices.push(`Scores run in their own folders, from where they include "${beside.name}".`);
    return;
  }
  const namesIn = new Map<string, Set<string>>();
  for (const { name, folders } of lost) {
    for (const path of folders.map((folder) => relativeTo(project.dir, folder))) {
      if (!found.includePaths.includes(path)) namesIn.set(path, new Set(namesIn.get(path)).add(name));
    }
  }
  const [best, ...others] = [...namesIn].sort(([, one], [, other]) => other.size - one.size);
  if (!best) return;
  const [path, names] = best;
  const rivals = others.filter(([, theirs]) => [...theirs].some((name) => names.has(name))).map(([each]) => `${each}/`);
  const elsewhere = rivals.length > 0 ? ` Files of those names are also in ${some(rivals, 5)}.` : '';
  found.includePaths.push(path);
  found.choices.push(`Includes are looked for in ${path}/, which has ${some([...names], 3)}.${elsewhere}`);
  for (const { name, file } of lost.filter(({ folders }) => folders.includes(resolve(project.dir, path)))) {
    const owners = ownersOf(workspace.catalogueOf(project.dir), resolve(project.dir, path, name)).map(shown);
    const caution = `So ${shown(file)} gets ${path}/${name}, the file that ${some(owners, 3)} uses. If it had its own, put that back.`;
    if (owners.length > 0 && found.choices.length < MOST_CHOICES) found.choices.push(caution);
  }
  await chooseIncludePaths(workspace, project, files, found);
}

/** The includes that lead nowhere. Each has the folders that hold such a file, and says if it lies beside its score. */
async function lostIncludes(
  workspace: Workspace,
  project: Project,
  entries: Entry[],
): Promise<(LostInclude & { isBeside?: boolean })[]> {
  const { library } = workspace;
  const catalogue = workspace.catalogueOf(project.dir);
  const isLilyPonds = await filesOfLilyPond(project);
  const read = new Set(entries.flatMap((entry) => library.filesOf(entry)));
  const lost = [];
  for (const entry of entries) {
    const { found, undecided } = searchForIncludes(catalogue, entry, isLilyPonds);
    // A file that some score already includes belongs to that score, so its folder is no shared library.
    const isLibrary = (folder: string): boolean =>
      undecided.every(({ name, folders }) => folders.includes(folder) && !read.has(resolve(folder, name)));
    lost.push(...found.map((each) => ({ ...each, isBeside: each.folders[0] === dirname(entry.file) })));
    lost.push(...undecided.map((each) => ({ ...each, folders: each.folders.filter(isLibrary) })));
  }
  return lost;
}

const PATH_IN_SCORE =
  /(?:font-config-add-\w+|epsfile\s+\S+\s+\S+|\\image\s+\S+\s+\S+|verbatim-file|file-exists\?|-input-file|gulp-file\S*|\(load|add-to-load-path)\s+(?:\(string-append \(getcwd\) "\/|#?")([^"]+)"/g;

/** The folder from which the most paths to fonts, images and other files lead somewhere. */
function chooseWorkDir({ library }: Workspace, { dir, outputDir }: Project, entries: Entry[], found: Survey): void {
  const pathsIn = memoize((file) =>
    library
      .source(file)
      .strings(PATH_IN_SCORE)
      .filter((path) => !isAbsolute(path)),
  );
  const uses = entries.flatMap((entry) =>
    library
      .filesOf(entry)
      .flatMap(pathsIn)
      .map((path) => ({ path, own: dirname(entry.file) })),
  );
  const working = (folderFor: (own: string) => string): string[] =>
    uses.filter(({ path, own }) => statOf(resolve(folderFor(own), path))).map(({ path }) => path);
  const options = [
    { runsIn: 'project' as const, paths: working(() => dir), where: "the project's folder" },
    { runsIn: 'own folder' as const, paths: working((own) => own), where: 'their own folders' },
    { runsIn: 'output folder' as const, paths: working(() => outputDir), where: 'the output folder' },
  ];
  const [best] = options.toSorted((one, other) => other.paths.length - one.paths.length);
  if (!best?.paths[0]) return;
  found.runsIn = best.runsIn;
  found.choices.push(`Scores run in ${best.where}, from where "${best.paths[0]}" leads to something.`);
}

function adoptDefinitions(
  { library, catalogueOf }: Workspace,
  { dir }: Project,
  entries: Entry[],
  found: Survey,
): void {
  for (const { name, definition, isAlwaysGiven } of constantsIn(catalogueOf(dir))) {
    if (!entries.some((entry) => library.sourcesOf(entry).some(({ text }) => text.includes(name)))) continue;
    if (isAlwaysGiven) found.definitions.push(definition);
    found.choices.push(
      isAlwaysGiven
        ? `Scores get ${definition}, as in your own build.`
        : `Only some commands of your own build set "${name}", so scores do not get it. If they need it, add it to lilypondArgs.`,
    );
  }
}

// Works out the settings that the owner of an existing project would write.
import { basename, dirname, isAbsolute, resolve } from 'node:path';
import { bytesOf, relativeTo, statOf } from '../disk/paths.js';
import { memoize } from '../memoize.js';
import { scoresIn } from '../plan/default-all.js';
import { comesWithLilyPond } from '../plan/which-lilypond.js';
import type { Project } from '../rules/project.js';
import type { Workspace } from '../rules/workspace.js';
import type { Catalogue } from '../sources/catalogue.js';
import type { FoundScores } from '../sources/find-scores.js';
import { type LostInclude, searchForIncludes } from '../sources/include-search.js';
import type { Entry } from '../sources/library.js';
import { some } from '../wording/errors.js';

export interface Survey extends FoundScores {
  /** Whether the default `all` would miss some of the scores. */
  needsAll: boolean;
  includePaths: string[];
  /** Where the scores expect to run. Without it, they need no folder in particular. */
  runsIn?: 'own folder' | 'project' | 'output folder';
  /** Scheme that the owner's build gives to every score. */
  definitions: string[];
  /** What was chosen and why, in sentences. */
  choices: string[];
}

export async function survey(workspace: Workspace, project: Project): Promise<Survey> {
  const { dir } = project;
  const { scores, leftOut } = scoresIn(workspace, project);
  const needsAll = workspace.hasMainOrParts(dir) && scores.some((score) => !/^(main|part-[^/]*)\.ly$/i.test(score));
  const found: Survey = { scores, leftOut, needsAll, includePaths: [], definitions: [], choices: [] };
  const files = scores.map((score) => resolve(dir, score));
  await chooseIncludePaths(workspace, project, files, found);
  const entries = files.map((file) => entryFor(file, dir, found));
  if (!found.runsIn) chooseWorkDir(workspace, project, entries, found);
  // From their own folders, scores no longer find what they include from the project's.
  if (found.runsIn === 'own folder') await chooseIncludePaths(workspace, project, files, found);
  adoptDefinitions(workspace, project, entries, found);
  return found;
}

function entryFor(file: string, dir: string, { runsIn, includePaths }: Survey): Entry {
  return {
    file,
    searchPath: [runsIn === 'own folder' ? dirname(file) : dir, ...includePaths.map((path) => resolve(dir, path))],
  };
}

/** One folder at a time: the one that holds the most of what is still missing. */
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
  await chooseIncludePaths(workspace, project, files, found);
}

/** Each with the folders that could serve, and whether that is the folder of its score. */
async function lostIncludes(
  workspace: Workspace,
  project: Project,
  entries: Entry[],
): Promise<(LostInclude & { isBeside?: boolean })[]> {
  const { library } = workspace;
  const catalogue = (): Catalogue => workspace.catalogueOf(project.dir);
  const isLilyPonds = (name: string): Promise<boolean> => comesWithLilyPond(project, name).catch(() => false);
  const read = new Set(entries.flatMap((entry) => library.filesOf(entry)));
  const lost = [];
  for (const entry of entries) {
    const { found, undecided } = await searchForIncludes(library, catalogue, entry, isLilyPonds);
    // A file that some score has found by itself is that score's own, and no library's.
    const isLibrary = (folder: string): boolean =>
      undecided.every(({ name, folders }) => folders.includes(folder) && !read.has(resolve(folder, name)));
    lost.push(...found.map((each) => ({ ...each, isBeside: each.folders[0] === dirname(entry.file) })));
    lost.push(...undecided.map(({ name, folders }) => ({ name, folders: folders.filter(isLibrary) })));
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

/** Constants that a Makefile or a script gives with -e, and that a score uses. Of a switch, the one that is off. */
function adoptDefinitions(workspace: Workspace, { dir }: Project, entries: Entry[], found: Survey): void {
  const scripts = workspace
    .catalogueOf(dir)
    .paths.filter((path) => /^makefile$|\.(mk|sh|bat|cmd)$/i.test(basename(path)));
  const text = scripts.map((path) => bytesOf(resolve(dir, path))).join('\n');
  const definitions = [...text.matchAll(/\(define-public ([\w-]+) (#[tf]|\d+|"[\w -]*")\)/g)];
  const sources =
    definitions.length > 0 ? [...new Set(entries.flatMap((entry) => workspace.library.sourcesOf(entry)))] : [];
  for (const name of new Set(definitions.map(([, each = '']) => each))) {
    if (!sources.some((source) => source.text.includes(name))) continue;
    const given = definitions.filter(([, each]) => each === name);
    const [definition = ''] = given.find(([, , value]) => value === '#f') ?? given[0] ?? [];
    found.definitions.push(definition);
    found.choices.push(`Scores get ${definition}, as in your own build.`);
  }
}

// Decides where a score runs, and where LilyPond looks for its files.
import { join, resolve } from 'node:path';
import { isNearDiskRoot, type Option, parseOptions, valuesOf } from '../../lilypond/index.js';
import { searchForIncludes } from '../../lilypond/sources/index.js';
import { isFile, isFolder, slashed } from '../../system/disk/paths.js';
import type { Project } from '../rules/project.js';
import type { Workspace } from '../rules/workspace.js';
import { shouldRunInRootFolder } from './asks-programs.js';
import type { EngravingJob } from './job.js';
import { filesOfLilyPond } from './which-lilypond.js';

interface Given {
  file: string;
  outputFolder: string;
  /** From the rule or the settings. */
  workDir?: string;
  args: readonly string[];
  /** Whether an earlier command may create files. */
  followsCommand: boolean;
}

type SearchPaths = Pick<EngravingJob, 'workDir' | 'rootDir' | 'searchPath' | 'plainSearchPath' | 'includes'> & {
  /** The arguments, with every -I that the score needs. */
  options: Option[];
};

/** In order: the project's folder, the include folders, where mkly started, and the folders that a search finds. */
export async function searchPathsOf(workspace: Workspace, project: Project, given: Given): Promise<SearchPaths> {
  const { dir } = project;
  const { file } = given;
  const rootDir = workspace.choices.root;
  const comesWithLilyPond = await filesOfLilyPond(project);
  // From the output folder, a project's english.ly would hide LilyPond's own. So such a score runs in the project.
  const hidesOwnFile = (name: string): boolean =>
    name !== 'init.ly' && comesWithLilyPond(name) && isFile(join(dir, name));
  const sources = workspace.library.sourcesOf({ file, searchPath: [dir, rootDir] });
  const includesHiddenFile = sources.some(({ mayInclude }) => mayInclude.some(hidesOwnFile));
  const movesToRoot = !given.workDir && !includesHiddenFile && shouldRunInRootFolder(sources);
  const workDir = movesToRoot ? rootDir : (given.workDir ?? (includesHiddenFile ? dir : undefined));

  const options = optionsOf(project, given.args);
  const plainSearchPath = given.workDir ? undefined : [...valuesOf(options, 'include'), rootDir];
  // LilyPond adds the project to its search path when it changes folder. For a top folder like /scores, that fails.
  if (!workDir && isNearDiskRoot(dir)) options.unshift(includeOption(dir));
  // A sub-project's score must still find the includes in its own project.
  if (movesToRoot && dir !== rootDir) options.unshift(includeOption(dir));
  const searchPath = [workDir ?? dir, ...valuesOf(options, 'include')];
  if (dir !== rootDir && workDir !== rootDir) {
    // The empty name is the folder that LilyPond is in. It must come first, or the root's main.ly would be built.
    options.push(includeOption(''), includeOption(rootDir));
    searchPath.push(rootDir);
  }

  const isFoundAnyway = (name: string): boolean =>
    given.followsCommand || comesWithLilyPond(name) || isFile(resolve(workDir ?? given.outputFolder, name));
  const includes = searchForIncludes(workspace.catalogueOf(dir), { file, searchPath }, isFoundAnyway);
  const found = includes.found.flatMap(({ folders }) => folders).map(slashed);
  return {
    workDir,
    rootDir,
    searchPath: [...searchPath, ...found],
    plainSearchPath,
    includes,
    options: [...options, ...found.map(includeOption)],
  };
}

const includeOption = (folder: string): Option => ({ name: 'include', value: slashed(folder) });

/** LilyPond changes folder before it searches, so each -I folder is replaced by absolute ones. */
function optionsOf(project: Project, args: readonly string[]): Option[] {
  const includePaths = (project.settings.includePaths ?? []).map(includeOption);
  return [...parseOptions(args), ...includePaths].flatMap((option) =>
    option.name === 'include' ? foldersMeant(project, option.value ?? '').map(includeOption) : option,
  );
}

/** A path may be relative to the project or, in the root's rules and on the command line, to where mkly started. */
function foldersMeant({ dir, context }: Project, path: string): string[] {
  const found = [...new Set([resolve(dir, path), resolve(context.projectRoot, path)])].filter(isFolder);
  return found.length > 0 ? found : [resolve(dir, path)];
}

import { basename, dirname, resolve } from 'node:path';
import { isGlob } from '../../system/disk/globs.js';
import { isFolder, isWithin, slashed } from '../../system/disk/paths.js';
import { suggest, UserError } from '../../system/wording/errors.js';
import type { Project } from '../rules/project.js';
import type { Workspace } from '../rules/workspace.js';
import { inputsOf } from './inputs.js';
import { resolveTargets } from './resolve-targets.js';

/** Folders in a row and the targets that follow them. */
interface Group {
  /** As they were written. */
  folders: string[];
  projects: Project[];
  words: string[];
}

/** Splits words at their folder switches. Those before the first are for the project in `home`. */
export async function groupsOf(workspace: Workspace, home: string, words: readonly string[]): Promise<Group[]> {
  const groups: { folders: string[]; words: string[] }[] = [];
  for (const word of words) {
    const last = groups.at(-1);
    const isSwitch = await namesFolder(workspace, home, last?.folders ?? [], word);
    if (isSwitch && last?.words.length === 0) last.folders.push(word);
    else if (isSwitch) groups.push({ folders: [word], words: [] });
    else if (last) last.words.push(word);
    else groups.push({ folders: [], words: [word] });
  }
  const opened = [];
  for (const group of groups.length > 0 ? groups : [{ folders: [], words: [] }]) {
    opened.push({ ...group, projects: await projectsIn(workspace, home, group.folders) });
  }
  return opened;
}

async function namesFolder(workspace: Workspace, home: string, folders: string[], word: string): Promise<boolean> {
  if (slashed(word).endsWith('/')) return true;
  const dir = resolve(home, word);
  if (!word || !isFolder(dir)) return false;
  // Without a slash, a rule or a file wins over a folder.
  for (const project of await projectsIn(workspace, home, folders)) {
    for (const match of await resolveTargets(workspace, project, word)) {
      if (!match.ready) continue;
      // The exception: if song/ is a project, `song` means that, and not the part that song/song.ly would give.
      const hasInputInside = inputsOf(match).some((input) => isWithin(dir, resolve(project.dir, input)));
      const folderWins = match.target !== word && hasInputInside && workspace.isProject(dir);
      if (!folderWins) return false;
    }
  }
  return true;
}

async function projectsIn(workspace: Workspace, home: string, folders: string[]): Promise<Project[]> {
  const dirs = new Set(folders.length > 0 ? folders.flatMap((word) => foldersNamed(workspace, home, word)) : [home]);
  // Among several folders, those that are no project are skipped. A single folder is always opened.
  const isGroup = folders.length > 1 || folders.some((word) => isGlob(word) && !isFolder(resolve(home, word)));
  const projects = [];
  for (const dir of dirs) {
    if (!isGroup || workspace.isProject(dir)) projects.push(await workspace.project(dir));
  }
  return projects;
}

function foldersNamed({ files, choices, projects }: Workspace, home: string, word: string): string[] {
  const dir = resolve(home, word);
  const exact = [dir, resolve(choices.root, word)].find(isFolder);
  if (exact) return [exact];
  // A plain name is globbed too, since the disk may encode its accents differently.
  const found = files.glob(home, slashed(word), projects.get(home)?.outputDir).map((each) => resolve(home, each));
  if (found.length > 0 || isGlob(word)) return found;
  const near = suggest(`${basename(dir)}/`, files.glob(dirname(dir), '*/'));
  throw new UserError(
    `there is no folder "${word}".`,
    `${near}On the command line, a folder is relative to where mkly starts.`,
  );
}

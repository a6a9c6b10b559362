import { resolve } from 'node:path';
import {
  compareVersions,
  findLilyPond,
  type Installation,
  oldestFor,
  ownFilesOf,
  toolFolderOf,
} from '../../lilypond/installations/index.js';
import { expandHome } from '../../system/disk/home.js';
import { entriesOf } from '../../system/disk/listing.js';
import { isFile } from '../../system/disk/paths.js';
import { memoize } from '../../system/memoize.js';
import type { Project } from '../rules/project.js';

const nameGiven = ({ settings }: Project): string | undefined =>
  expandHome(process.env.LILYPOND ?? '') || settings.lilypond;

export function lilyPondOf(project: Project): Promise<Installation> {
  const name = nameGiven(project);
  // A sub-project may use the root's rules, whose paths are relative to where mkly started.
  const places =
    name && /[\\/]/.test(name) ? [project.dir, project.context.projectRoot].map((dir) => resolve(dir, name)) : [];
  return findLilyPond(places.find(isFile) ?? places[0] ?? name, project.dir);
}

/** The project's LilyPond or, if nobody named that one and it is too old for a score's `\version`, a newer one. */
export async function lilyPondFor(
  project: Project,
  wanted?: string,
): Promise<{ lilypond: Installation; isNewer: boolean }> {
  const usual = await lilyPondOf(project);
  const isTooOld = wanted && usual.version && compareVersions(wanted, usual.version) > 0;
  const newer = isTooOld && !nameGiven(project) ? await oldestFor(wanted, project.dir) : undefined;
  return { lilypond: newer ?? usual, isNewer: newer !== undefined };
}

/** The folder of `convert-ly` and the other tools. Absent if there is no LilyPond, which commands do not need. */
export const findToolFolder = (project: Project): Promise<string | undefined> =>
  lilyPondOf(project).then(
    ({ program }) => toolFolderOf(program),
    () => undefined,
  );

/** A test for the files that come with LilyPond, such as english.ly. With no LilyPond, it is always false. */
export async function filesOfLilyPond(project: Project): Promise<(name: string) => boolean> {
  const lilypond = await lilyPondOf(project).catch(() => undefined);
  const names = lilypond ? await ownNamesOf(lilypond.program) : new Set();
  return (name) => names.has(name);
}

const ownNamesOf = memoize(async (program) => new Set(entriesOf(await ownFilesOf(program)).map(({ name }) => name)));

import { resolve } from 'node:path';
import { findLilyPond, oldestFor } from '../installations/choice.js';
import type { Installation } from '../installations/installation.js';
import { toolFolderOf } from '../installations/tools.js';
import { compareVersions, isNewerPatch } from '../installations/versions.js';
import { warnOfNewerPatch } from '../lilypond/page-warnings.js';
import type { Project } from '../rules/project.js';
import { isFile } from '../system/paths.js';
import type { Job } from './job.js';

const nameGiven = ({ settings }: Project): string | undefined => process.env.LILYPOND || settings.lilypond;

export function lilyPondOf(project: Project): Promise<Installation> {
  const name = nameGiven(project);
  // A path in borrowed rules may be meant from where mkly started.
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

/** A project need not have a LilyPond at all. */
export const findToolFolder = (project: Project): Promise<string | undefined> =>
  lilyPondOf(project).then(
    ({ program }) => toolFolderOf(program),
    () => undefined,
  );

export function warnOfNewerPatches(jobs: readonly Job[]): void {
  const ahead = jobs
    .filter((job) => job.kind === 'engraving')
    .filter(({ version, lilypond }) => version && lilypond.version && isNewerPatch(version, lilypond.version));
  if (ahead[0]) warnOfNewerPatch([...new Set(ahead.map(({ dir, input }) => resolve(dir, input)))], ahead[0].lilypond);
}

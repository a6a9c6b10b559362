import { join, relative, resolve } from 'node:path';
import { isFolder, isWithin, real } from '../../../system/disk/paths.js';
import { UserError } from '../../../system/wording/errors.js';
import { openRevision } from './revision.js';

/** The files to compare with. `folder` holds the other form of what is in `todaysFolder`. */
export interface OtherSide {
  name: string;
  folder: string;
  todaysFolder: string;
}

/** A name is tried as a revision first, and then as a folder. With a final slash, it is always a folder. */
export async function openOtherSide(name: string, root: string, abort: AbortSignal): Promise<OtherSide> {
  const revision = /[\\/]$/.test(name) ? undefined : await openRevision(name, root, abort);
  if (revision) return revision;
  const folder = real(resolve(root, name));
  if (name === '' || !isFolder(folder)) {
    throw new UserError(
      `there is no Git revision or folder "${name}" to compare with.`,
      'Name a tag, a branch, a commit such as HEAD, or another copy of the project.',
    );
  }
  if (folder === real(root)) throw new UserError(`"${name}" is this folder itself.`, 'Name another copy of it.');
  return { name, folder, todaysFolder: root };
}

/** Where the other side has one of today's paths. What lies outside is the same for both. */
export function pathOn({ folder, todaysFolder }: OtherSide, path: string): string {
  return isWithin(todaysFolder, path) ? join(folder, relative(todaysFolder, path)) : path;
}

export function todaysPath({ folder, todaysFolder }: OtherSide, path: string): string {
  return isWithin(folder, path) ? join(todaysFolder, relative(folder, path)) : path;
}

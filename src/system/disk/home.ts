import { homedir, userInfo } from 'node:os';
import { dirname, resolve } from 'node:path';
import { ifPossible, isFolder, real, slashed } from './paths.js';

/** Replaces a leading `~` by the home folder. Shells leave it as it is after `=` or in quotes, and cmd always does. */
export function expandHome(path: string): string {
  const [start, user] = /^~([^/]*)/.exec(slashed(path)) ?? [];
  if (start === undefined) return path;
  // Any other name, such as ~drafts, may be a folder's own.
  if (user && user !== ifPossible(userInfo)?.username) return path;
  return slashed(homedir() + path.slice(start.length));
}

/** Like `expandHome`, but leaves the path alone if `dir` has a folder that is really named `~`. */
export const expandHomeUnlessIn = (dir: string, path: string): string =>
  path.startsWith('~') && isFolder(resolve(dir, '~')) ? path : expandHome(path);

/** Expands `~` in an argument for LilyPond: `~/lib`, `-I~/lib`, `--include=~/lib` or `-dinclude-settings=~/a.ily`. */
export function expandHomeInArgument(argument: string): string {
  const [, option = '', path] = /^(-[Ii]|-?-?[\w-]+=)?(~.*)$/s.exec(argument) ?? [];
  return path ? option + expandHome(path) : argument;
}

/** The home folder and the root of a disk hold far more than a project, and someone will type mkly there. */
export const isTooWideToSearch = (dir: string): boolean => dirname(dir) === dir || real(dir) === real(homedir());

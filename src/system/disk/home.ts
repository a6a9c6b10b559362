import { homedir, userInfo } from 'node:os';
import { dirname, resolve } from 'node:path';
import { ifPossible, isFolder, real, slashed } from './paths.js';

/** Replaces a leading `~` by the home folder. A shell does not after `=` or in quotes, and cmd never does. */
export function expandHome(path: string): string {
  const [start, user] = /^~([^/]*)/.exec(slashed(path)) ?? [];
  if (start === undefined) return path;
  // Any other name, such as ~drafts, may be a folder's own.
  if (user && user !== ifPossible(userInfo)?.username) return path;
  return slashed(homedir() + path.slice(start.length));
}

/** The same for a source. A project may have a folder that is really named `~`. */
export const expandHomeUnlessIn = (dir: string, path: string): string =>
  path.startsWith('~') && isFolder(resolve(dir, '~')) ? path : expandHome(path);

/** The same in one of LilyPond's arguments: `~/lib`, `-I~/lib`, `--include=~/lib` or `-dinclude-settings=~/a.ily`. */
export function expandHomeInArgument(argument: string): string {
  const [, option = '', path] = /^(-[Ii]|-?-?[\w-]+=)?(~.*)$/s.exec(argument) ?? [];
  return path ? option + expandHome(path) : argument;
}

/** The home folder and the root of a disk hold far more than a project, and someone will type mkly there. */
export const isTooWideToSearch = (dir: string): boolean => dirname(dir) === dir || real(dir) === real(homedir());

import { lstatSync } from 'node:fs';
import { posix, resolve } from 'node:path';
import { ifPossible, isWithin } from '../../system/disk/paths.js';
import { groupBy, memoize } from '../../system/memoize.js';
import type { Catalogue } from './catalogue.js';

/**
 * The linked folders from which the rest of a project includes files. Such a folder is
 * somebody's library, and its examples are no scores of this project.
 */
export function linkedLibraries(catalogue: Catalogue): string[] {
  const { dir } = catalogue;
  /** The outermost link on the way to a folder, as a list of one or none. */
  const linkAbove = memoize((folder): string[] => {
    if (folder === '.') return [];
    const outer = linkAbove(posix.dirname(folder));
    const isLink = ifPossible(() => lstatSync(resolve(dir, folder)))?.isSymbolicLink();
    return outer.length === 0 && isLink ? [folder] : outer;
  });
  const isIncludedFromOutside = (link: string, path: string): boolean =>
    catalogue.includersOf(resolve(dir, path)).some((includer) => !isWithin(resolve(dir, link), includer));

  const linked = groupBy(catalogue.paths(), (path) => linkAbove(posix.dirname(path)));
  return [...linked.keys()].filter((link) => linked.get(link)?.some((path) => isIncludedFromOutside(link, path)));
}

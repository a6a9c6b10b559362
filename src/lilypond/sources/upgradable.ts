import { existsSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { isTooWideToSearch } from '../../system/disk/home.js';
import { isWithin, real, shown } from '../../system/disk/paths.js';

const REPOSITORY_MARKS = ['.git', '.hg', '.fslckout', '_FOSSIL_'];

/** Where a file is, if it is not the project's own to change. A repository in one of the `named` folders is its own. */
export function whyNotOurs(projectDir: string, file: string, named: readonly string[]): string | undefined {
  // A sub-project shares files with the project around it, where mkly started.
  const start = process.cwd();
  const isSubProject = isWithin(start, projectDir) && !isTooWideToSearch(start);
  const top = real(isSubProject ? start : projectDir);
  if (!isWithin(top, real(file))) return 'outside the project';
  for (let dir = dirname(real(file)); dir !== top && !named.map(real).includes(dir); dir = dirname(dir)) {
    if (REPOSITORY_MARKS.some((mark) => existsSync(join(dir, mark))))
      return `in a repository of its own, ${shown(dir)}/`;
  }
  return undefined;
}

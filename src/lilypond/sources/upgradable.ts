import { existsSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { isTooWideToSearch } from '../../system/disk/home.js';
import { isWithin, real, shown } from '../../system/disk/paths.js';

const REPOSITORY_MARKS = ['.git', '.hg', '.fslckout', '_FOSSIL_'];

/**
 * Why `--upgrade` must not change a file, or undefined if it may. A nested repository is off limits, unless its folder
 * is one of those `named`.
 */
export function whyNotOurs(projectDir: string, file: string, named: readonly string[]): string | undefined {
  // A sub-project shares files with the project around it, where mkly started.
  const start = process.cwd();
  const isSubProject = isWithin(start, projectDir) && !isTooWideToSearch(start);
  const top = real(isSubProject ? start : projectDir);
  if (!isWithin(top, real(file))) return 'outside the project';
  const allowed = [top, ...named.map(real)];
  for (let dir = dirname(real(file)); !allowed.includes(dir); dir = dirname(dir)) {
    const isRepository = REPOSITORY_MARKS.some((mark) => existsSync(join(dir, mark)));
    if (isRepository) return `in a repository of its own, ${shown(dir)}/`;
  }
  return undefined;
}

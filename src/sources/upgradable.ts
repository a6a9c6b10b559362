import { isWithin, real } from '../disk/paths.js';
import { isTooWideToSearch } from './catalogue.js';

/** Whether a file is the project's own, and not a library's that a link or a search path leads to. */
export function mayUpgrade(projectDir: string, file: string): boolean {
  // A sub-project shares files with the project around it, where mkly started.
  const start = process.cwd();
  const isSubProject = isWithin(start, projectDir) && !isTooWideToSearch(start);
  return isWithin(real(isSubProject ? start : projectDir), real(file));
}

// Turns one of today's engravings into the same engraving of the other side's files.
import { basename, dirname, isAbsolute, resolve } from 'node:path';
import type { EngravingJob } from '../../../core/plan/job.js';
import type { Workspace } from '../../../core/rules/workspace.js';
import { entryOf, type Option } from '../../../lilypond/index.js';
import { searchForIncludes } from '../../../lilypond/sources/index.js';
import { bytesOf, isFile, isLy, isWithin, relativeTo, slashed } from '../../../system/disk/paths.js';
import { overlap } from '../compare/pair-up.js';
import { type OtherSide, pathOn, todaysPath } from './other-side.js';

/** Git's own limit: the share of their lines that a file and its renamed form have in common. */
const LIKENESS_OF_RENAMED = 0.5;

/** Returns nothing if the other side lacks the score. */
export function oldJobOf(job: EngravingJob, side: OtherSide, workspace: Workspace): EngravingJob | undefined {
  const today = entryOf(job).file;
  const file = isFile(pathOn(side, today)) ? pathOn(side, today) : formerFileOf(today, side, workspace);
  if (!file) return undefined;
  // The score's whole folder may have been renamed.
  const dir =
    isWithin(pathOn(side, job.dir), file) || file === pathOn(side, today) ? pathOn(side, job.dir) : dirname(file);
  const move = (path: string): string => (path === job.dir ? dir : pathOn(side, path));
  const moveOption = (option: Option): Option =>
    option.name === 'include' && option.value && isAbsolute(option.value)
      ? { ...option, value: slashed(move(resolve(option.value))) }
      : option;

  const catalogue = workspace.catalogueOf(dir);
  const searchPath = job.searchPath.map((path) => move(resolve(path)));
  const includes = searchForIncludes(catalogue, { file, searchPath }, () => false);
  const found = includes.found.flatMap(({ folders }) => folders).map(slashed);
  return {
    ...job,
    dir,
    input: relativeTo(dir, file),
    rootDir: move(job.rootDir),
    workDir: job.workDir && move(job.workDir),
    searchPath: [...searchPath, ...found],
    plainSearchPath: job.plainSearchPath?.map((path) => move(resolve(path))),
    runs: job.runs.map((options) => [
      ...options.map(moveOption),
      ...found.map((value) => ({ name: 'include', value })),
    ]),
    catalogue,
    includes,
  };
}

/** The likeliest of the other side's scores that are gone today. */
function formerFileOf(today: string, side: OtherSide, workspace: Workspace): string | undefined {
  const linesOf = (file: string): Set<string> => new Set(String(bytesOf(file)).match(/\S.*\S/g));
  const lines = linesOf(today);
  const candidates = workspace
    .catalogueOf(side.folder)
    .paths()
    .map((path) => resolve(side.folder, path))
    .filter((file) => isLy(file) && !isFile(todaysPath(side, file)))
    .map((file) => ({ file, likeness: overlap(lines, linesOf(file)), hasName: basename(file) === basename(today) }))
    .filter(({ likeness }) => likeness >= LIKENESS_OF_RENAMED);
  candidates.sort((one, other) => other.likeness - one.likeness || Number(other.hasName) - Number(one.hasName));
  return candidates[0]?.file;
}

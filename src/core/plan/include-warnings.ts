// Warns of each include that mkly found and plain LilyPond would not, and suggests the setting that fixes it.

import { dirname, resolve } from 'node:path';
import { entryOf } from '../../lilypond/index.js';
import { type Catalogue, foundIncludeWarning, type LostInclude } from '../../lilypond/sources/index.js';
import type { Diagnostic } from '../../system/diagnostics.js';
import { relativeTo } from '../../system/disk/paths.js';
import { groupBy, memoize } from '../../system/memoize.js';
import { asLiteral } from '../../system/processes/quoting.js';
import type { Workspace } from '../rules/workspace.js';
import type { EngravingJob } from './job.js';

export function warnOfIncludes(workspace: Workspace, jobs: readonly EngravingJob[]): void {
  for (const [dir, own] of groupBy(jobs, (job) => [job.dir])) {
    const setting = settingFor(dir, workspace.projects.get(dir)?.settings.includePaths ?? [], own);
    const usersOf = memoize((file) => ownersOf(workspace.catalogueOf(dir), file));
    for (const job of own) {
      job.warnings.push(...job.includes.found.map((found) => foundInclude(job, found, usersOf, setting)));
    }
  }
}

/** The outermost `.ly` files that include a file, directly or not, with only the project on the search path. */
export function ownersOf(catalogue: Catalogue, file: string): string[] {
  const { library, dir } = catalogue;
  const reads = (reader: string): boolean => library.filesOf({ file: reader, searchPath: [dir] }).includes(file);
  const owners = catalogue.readersOf(file).filter((reader) => reader !== file && reads(reader));
  return owners.filter((owner) => catalogue.includersOf(owner).length === 0 && /\.ly$/i.test(owner));
}

function foundInclude(
  job: EngravingJob,
  { name, file, line, folders: [folder = ''] }: LostInclude,
  usersOf: (file: string) => string[],
  setting: string,
): Diagnostic {
  const isOwnFolder = folder === dirname(entryOf(job).file);
  const users = isOwnFolder ? [] : usersOf(resolve(folder, name));
  return foundIncludeWarning({ name, file, line, folder, setting, users });
}

/** The settings that would let all these jobs find their includes with no search. */
function settingFor(dir: string, includePaths: readonly string[], jobs: readonly EngravingJob[]): string {
  const found = jobs.flatMap(({ input, includes }) =>
    includes.found.map(({ folders: [folder = ''] }) => ({
      folder,
      isBesideScore: folder === dirname(resolve(dir, input)),
    })),
  );
  // One search path for the folders of several scores would mix up their files. Each score runs in its own instead.
  const scoreFolders = new Set(found.filter(({ isBesideScore }) => isBesideScore).map(({ folder }) => folder));
  const needsWorkDir = scoreFolders.size > 1;
  const forSearchPath = needsWorkDir ? found.filter(({ isBesideScore }) => !isBesideScore) : found;
  const named = forSearchPath.map(({ folder }) => relativeTo(dir, folder));
  const paths = [...new Set([...includePaths, ...named])].map(asLiteral);
  return [
    ...(named.length > 0 ? [`includePaths: [${paths.join(', ')}]`] : []),
    ...(needsWorkDir ? ["workDir: (input) => input + '/..'"] : []),
  ].join(', ');
}

// An include often has no \version. It then gets the versions of all the scores that read it, not only of the targets.
import { dirname, resolve } from 'node:path';
import type { EngravingJob } from '../../core/plan/job.js';
import { entryOf, filesReadBy } from '../../lilypond/index.js';
import { type Catalogue, printingAlong, type Source } from '../../lilypond/sources/index.js';
import { bytesOf, isLy, real, relativeTo } from '../../system/disk/paths.js';

/** Left in a file without a `\version`, so that it is never converted twice. It is a comment, since an include may stand where a `\version` cannot. */
export const stampFor = (version: string): string => `% Upgraded to the syntax of LilyPond ${version}.`;
export const STAMP = /% Upgraded to the syntax of LilyPond ([\d.]+\d)\./;

export const ownVersionOf = ({ version, file }: Source): string | undefined =>
  version ?? STAMP.exec(String(bytesOf(file)))?.[1];

/** For each file, by its real path, the versions of the files that lead to it. `''` is a score that has none. */
export type VersionsRead = Map<string, Set<string>>;

/** Adds the files that a score reads, and returns them. With `abort`, LilyPond is asked about computed names. */
export async function recordReads(job: EngravingJob, noted: VersionsRead, abort?: AbortSignal): Promise<string[]> {
  const { catalogue, searchPath } = job;
  const { library } = catalogue;
  const entry = entryOf(job);
  const isScore = isLy(entry.file) && printingAlong(catalogue, searchPath)(entry.file) > 0;
  const ofScore = ownVersionOf(library.source(entry.file)) ?? (isScore ? '' : undefined);
  const files = new Set<string>();
  const visited = new Set<string>();
  function visit(file: string, nearest?: string): void {
    if (visited.has(`${file}\0${nearest}`)) return;
    visited.add(`${file}\0${nearest}`);
    files.add(real(file));
    const versions = noted.get(real(file)) ?? new Set();
    noted.set(real(file), versions);
    for (const version of [nearest, ofScore]) if (version !== undefined) versions.add(version);
    const source = library.source(file);
    for (const name of source.mayInclude) {
      const found = library.find(name, { file, searchPath });
      // Another score may be built with a search path that mkly knows nothing of.
      const candidates = job.isOptional ? catalogue.candidatesFor(name, file, searchPath) : [found ?? []].flat();
      for (const next of candidates) visit(next, ownVersionOf(source) ?? nearest);
    }
  }
  visit(entry.file);
  const computing = library.sourcesOf(entry).filter(({ computesIncludes }) => computesIncludes);
  const unseen = abort && computing.length > 0 ? await filesReadBy(job, abort) : [];
  for (const file of unseen.filter((each) => !files.has(each))) {
    for (const source of computing) visit(file, ownVersionOf(source));
  }
  return [...files];
}

/** The project's other `.ly` files that nothing includes, each as a job like this one. */
export function otherScores(catalogue: Catalogue, like: EngravingJob, planned: Set<string>): EngravingJob[] {
  return catalogue
    .sources()
    .filter(({ file, isGenerated }) => isLy(file) && !isGenerated && !planned.has(file))
    .filter(({ file }) => catalogue.includersOf(file).length === 0 || catalogue.library.source(file).version)
    .map(({ file }) => ({
      ...like,
      catalogue,
      input: relativeTo(like.dir, file),
      isOptional: true,
      searchPath: [...like.searchPath, resolve(catalogue.dir), dirname(file)],
    }));
}

// An include often has no \version. It then gets the versions of all the scores that read it, not only of the targets.
import { dirname, resolve } from 'node:path';
import type { EngravingJob } from '../../core/plan/job.js';
import { filesReadBy } from '../../lilypond/engraving.js';
import { entryOf } from '../../lilypond/index.js';
import { type Catalogue, printingAlong } from '../../lilypond/sources/index.js';
import { isLy, real, relativeTo } from '../../system/disk/paths.js';
import { ownVersionOf } from './stamp.js';

/** The version of a score that states none. */
export const NO_VERSION = '';

/** The files that one score reads, by their real paths, each with the versions of the files that lead to it. */
export type VersionsRead = Map<string, Set<string>>;

/** A file, and the version of the nearest of its includers that states one. */
interface Read {
  file: string;
  inherited?: string;
}

/** The files that an include's name may stand for. */
type FindInclude = (name: string, includer: string) => string[];

/** With `abort`, LilyPond is asked about the includes whose names are computed. */
export function readByTarget(job: EngravingJob, abort?: AbortSignal): Promise<VersionsRead> {
  const { catalogue, searchPath } = job;
  const find: FindInclude = (name, file) => {
    const found = catalogue.library.find(name, { file, searchPath });
    return found ? [found] : [];
  };
  return versionsRead(job, find, abort);
}

/** Such a score may be built with a search path that mkly knows nothing of, so every likely file counts. */
export function readByOtherScore(job: EngravingJob, abort?: AbortSignal): Promise<VersionsRead> {
  return versionsRead(job, (name, file) => job.catalogue.candidatesFor(name, file, job.searchPath), abort);
}

/** The scores that are no targets, in `around` and in the targets' projects. Each borrows the settings of a target. */
export function otherScores(targets: readonly EngravingJob[], around: Catalogue): EngravingJob[] {
  const targetFiles = new Set(targets.map((job) => entryOf(job).file));
  const lastTargets = new Map<Catalogue, EngravingJob>();
  for (const job of targets) lastTargets.set(around, job).set(job.catalogue, job);

  return [...lastTargets].flatMap(([catalogue, target]) =>
    possibleScores(catalogue)
      .filter((file) => !targetFiles.has(file))
      .map((file) => ({
        ...target,
        catalogue,
        input: relativeTo(target.dir, file),
        searchPath: [...target.searchPath, resolve(catalogue.dir), dirname(file)],
      })),
  );
}

/** The versions that these scores give to a file. */
export function versionsGivenTo(file: string, scores: readonly VersionsRead[]): string[] {
  return [...new Set(scores.flatMap((score) => [...(score.get(file) ?? [])]))];
}

/** The `.ly` files that nothing includes, or that have a `\version`. */
function possibleScores(catalogue: Catalogue): string[] {
  return catalogue
    .sources()
    .filter(({ file, isGenerated }) => isLy(file) && !isGenerated)
    .map(({ file }) => file)
    .filter((file) => catalogue.includersOf(file).length === 0 || catalogue.library.source(file).version);
}

async function versionsRead(job: EngravingJob, find: FindInclude, abort?: AbortSignal): Promise<VersionsRead> {
  const scoreVersion = versionOfScore(job);
  const named = followIncludes(job, [{ file: entryOf(job).file }], find);
  const computed = abort ? followIncludes(job, await computedIncludes(job, named, abort), find) : [];

  const versions: VersionsRead = new Map();
  for (const { file, inherited } of [...named, ...computed]) {
    const path = real(file);
    const given = [inherited, scoreVersion].filter((version) => version !== undefined);
    versions.set(path, new Set([...(versions.get(path) ?? []), ...given]));
  }
  return versions;
}

/** Undefined for a file that states no version and prints nothing, since it says nothing of its includes. */
function versionOfScore(job: EngravingJob): string | undefined {
  const { catalogue, searchPath } = job;
  const { file } = entryOf(job);
  const isScore = isLy(file) && printingAlong(catalogue, searchPath)(file) > 0;
  return ownVersionOf(catalogue.library.source(file)) ?? (isScore ? NO_VERSION : undefined);
}

/** These files, and all that they include. A file is listed once for each version that it inherits. */
function followIncludes({ catalogue }: EngravingJob, starts: readonly Read[], find: FindInclude): Read[] {
  const reads = new Map<string, Read>();
  function visit({ file, inherited }: Read): void {
    const key = `${file}\0${inherited}`;
    if (reads.has(key)) return;
    reads.set(key, { file, inherited });
    const source = catalogue.library.source(file);
    for (const included of source.mayInclude.flatMap((name) => find(name, file))) {
      visit({ file: included, inherited: ownVersionOf(source) ?? inherited });
    }
  }
  for (const start of starts) visit(start);
  return [...reads.values()];
}

/** The files that LilyPond reads besides the `named` ones. Any source that computes a name may have included them. */
async function computedIncludes(job: EngravingJob, named: readonly Read[], abort: AbortSignal): Promise<Read[]> {
  const includers = job.catalogue.library.sourcesOf(entryOf(job)).filter(({ computesIncludes }) => computesIncludes);
  if (includers.length === 0) return [];
  const known = new Set(named.map(({ file }) => real(file)));
  const others = (await filesReadBy(job, abort)).filter((file) => !known.has(file));
  return others.flatMap((file) => includers.map((includer) => ({ file, inherited: ownVersionOf(includer) })));
}

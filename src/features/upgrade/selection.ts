import type { EngravingJob } from '../../core/plan/job.js';
import { entryOf } from '../../lilypond/index.js';
import {
  compareVersions,
  type Installation,
  isOutdated,
  isStable,
  seriesOf,
} from '../../lilypond/installations/index.js';
import { type Catalogue, whyNotOurs } from '../../lilypond/sources/index.js';
import { decodeAs, encodingOf } from '../../system/disk/encoding.js';
import { bytesOf, isWithin, real, shown } from '../../system/disk/paths.js';
import { some, UserError } from '../../system/wording/errors.js';
import { warnOnce } from '../../system/wording/notices.js';
import { otherScores, ownVersionOf, recordReads, type VersionsRead } from './versions-read.js';

/** One file that may have to change. */
export interface Upgrade {
  file: string;
  bytes: Buffer;
  text: string;
  /** The change of encoding, as it is reported. Absent for UTF-8. */
  encoding?: string;
  /** The old versions that it may be written for, the oldest first. */
  from: string[];
  /** Whether a current score includes it too, so that it may need no change. */
  mayBeCurrent: boolean;
  to: string;
  lilypond: Installation;
}

/** `around` is the project where mkly started, and `named` are the folders that the command line names. */
export async function upgradesFor(
  jobs: readonly EngravingJob[],
  around: Catalogue,
  named: readonly string[],
  flags: { encoding?: string; dryRun?: boolean },
  abort: AbortSignal,
): Promise<Upgrade[]> {
  const versions: VersionsRead = new Map();
  // A dry run starts no LilyPond.
  const asking = flags.dryRun ? undefined : abort;
  const readers = new Map<string, EngravingJob>();
  for (const job of jobs) {
    refuseUndecided(job);
    for (const file of await recordReads({ ...job, isOptional: false }, versions, asking)) {
      if (!readers.has(file)) readers.set(file, job);
    }
    if (flags.dryRun) warnOfComputedNames(job);
  }
  if ([...readers.keys()].some((file) => !ownVersionOf(around.library.source(file)))) {
    const planned = new Set(jobs.map((job) => entryOf(job).file));
    for (const [catalogue, like] of new Map(jobs.flatMap((job) => [[around, job] as const, [job.catalogue, job]]))) {
      for (const other of otherScores(catalogue, like, planned)) await recordReads(other, versions, asking);
    }
  }
  return [...readers].flatMap(([file, job]) => {
    const source = around.library.source(file);
    if (!source.isReadable) throw new UserError(`${shown(file)} cannot be read.`, "Check the file's permissions.");
    const own = ownVersionOf(source);
    const known = own ? [own] : [...(versions.get(file) ?? [])];
    if (!known.some(Boolean) && file === real(entryOf(job).file) && !job.isUncertain) {
      warnOnce(
        `${shown(file)} has no \\version, so its syntax is left as it is.\nIf it is old, add the version that it was written for.`,
      );
    }
    return upgradeOf(file, known, job, named, flags.encoding) ?? [];
  });
}

/** An include that may be one of several files would stay in the old syntax, and nothing would show that later. */
function refuseUndecided({ includes, input, isUncertain }: EngravingJob): void {
  const [lost] = includes.undecided;
  if (!lost || isUncertain) return;
  const folders = some(lost.folders.map((folder) => `${shown(folder)}/`));
  throw new UserError(
    `${input} includes "${lost.name}", which could be the one in ${folders}.`,
    'Name its folder in the includePaths setting first. "mkly --init" writes one.',
  );
}

function warnOfComputedNames(job: EngravingJob): void {
  for (const { file } of job.catalogue.library.sourcesOf(entryOf(job)).filter((each) => each.computesIncludes)) {
    warnOnce(`${shown(file)} works out the name of an include, so a dry run cannot know every file that is upgraded.`);
  }
}

function upgradeOf(
  file: string,
  versions: string[],
  job: EngravingJob,
  named: readonly string[],
  given?: string,
): Upgrade | undefined {
  const { lilypond } = job;
  const installed = lilypond.version;
  if (!installed) throw new UserError(`${lilypond.program} does not say which version it is.`, 'Name a real LilyPond.');
  const from = versions.filter((version) => version && isOutdated(version, installed)).sort(compareVersions);
  const bytes = bytesOf(file);
  const found = encodingOf(bytes);
  if (from.length === 0 && found === 'UTF-8') return undefined;
  const isGenerated = isWithin(real(job.outputDir), file) && !isWithin(real(job.outputDir), real(job.dir));
  if (isGenerated) return undefined;
  const elsewhere = whyNotOurs(job.dir, file, named);
  if (elsewhere) {
    warnOnce(`${shown(file)} is ${elsewhere}, and is left as it is.`);
    return undefined;
  }
  const encoding = found === 'unknown' ? given : found;
  if (!encoding) {
    throw new UserError(
      `${shown(file)} is not in UTF-8, and does not say what it is in.`,
      'Name that, as with --encoding windows-1252 for Western Europe.',
    );
  }
  const { text, lines } = decodeAs(encoding, bytes, shown(file));
  const where = lines.length > 0 ? ` on line${lines.length > 1 ? 's' : ''} ${some(lines.map(String))}` : '';
  return {
    file,
    bytes,
    text,
    encoding: found === 'UTF-8' ? undefined : `from ${encoding} to UTF-8${where}`,
    from,
    mayBeCurrent: from.length < versions.length,
    to: isStable(installed) ? `${seriesOf(installed)}.0` : installed,
    lilypond,
  };
}

// Chooses the files to upgrade: those that the targets read, that are out of date, and that are the user's to change.
import type { EngravingJob } from '../../core/plan/job.js';
import { entryOf } from '../../lilypond/index.js';
import { type Catalogue, type Source, whyNotOurs } from '../../lilypond/sources/index.js';
import { encodingOf } from '../../system/disk/encoding.js';
import { bytesOf, isWithin, real, shown } from '../../system/disk/paths.js';
import { some, UserError } from '../../system/wording/errors.js';
import { warnOnce } from '../../system/wording/notices.js';
import { decodeFile, syntaxChange, type Upgrade } from './file-upgrade.js';
import { ownVersionOf } from './stamp.js';
import {
  NO_VERSION,
  otherScores,
  readByOtherScore,
  readByTarget,
  type VersionsRead,
  versionsGivenTo,
} from './versions-read.js';

interface Target {
  job: EngravingJob;
  reads: VersionsRead;
}

/** A file that a target reads. */
interface Candidate {
  /** Its real path. */
  file: string;
  source: Source;
  /** The first target that reads it, which gives it its LilyPond and its project. */
  job: EngravingJob;
}

/** `around` is the project where mkly started, and `named` are the folders that the command line names. */
export async function upgradesFor(
  jobs: readonly EngravingJob[],
  around: Catalogue,
  named: readonly string[],
  flags: { encoding?: string; dryRun?: boolean },
  abort: AbortSignal,
): Promise<Upgrade[]> {
  // Without a signal, no LilyPond is started, as a dry run requires.
  const lilypondAbort = flags.dryRun ? undefined : abort;
  const targets = await readTargets(jobs, lilypondAbort);
  const candidates = candidatesOf(targets, around);

  // The other scores matter only to a file that states no version.
  const needsOthers = candidates.some(({ source }) => !ownVersionOf(source));
  const otherReads = needsOthers ? await readOthers(otherScores(jobs, around), lilypondAbort) : [];
  const allReads = [...targets.map(({ reads }) => reads), ...otherReads];

  return candidates.flatMap((candidate) => {
    refuseUnreadable(candidate);
    const versions = versionsOf(candidate, allReads);
    warnOfMissingVersion(candidate, versions);
    return upgradeOf(candidate, versions, named, flags.encoding) ?? [];
  });
}

async function readTargets(jobs: readonly EngravingJob[], lilypondAbort?: AbortSignal): Promise<Target[]> {
  const targets: Target[] = [];
  for (const job of jobs) {
    refuseUndecided(job);
    targets.push({ job, reads: await readByTarget(job, lilypondAbort) });
    if (!lilypondAbort) warnOfComputedNames(job);
  }
  return targets;
}

async function readOthers(jobs: readonly EngravingJob[], lilypondAbort?: AbortSignal): Promise<VersionsRead[]> {
  const reads: VersionsRead[] = [];
  for (const job of jobs) reads.push(await readByOtherScore(job, lilypondAbort));
  return reads;
}

function candidatesOf(targets: readonly Target[], { library }: Catalogue): Candidate[] {
  const candidates = new Map<string, Candidate>();
  for (const { job, reads } of targets) {
    for (const file of reads.keys()) {
      if (!candidates.has(file)) candidates.set(file, { file, source: library.source(file), job });
    }
  }
  return [...candidates.values()];
}

/** The versions that a file may be written for: its own, or else those of its readers. */
function versionsOf({ file, source }: Candidate, allReads: readonly VersionsRead[]): string[] {
  const own = ownVersionOf(source);
  return own ? [own] : versionsGivenTo(file, allReads);
}

/** Undefined if the file stays as it is. */
function upgradeOf(
  { file, job }: Candidate,
  versions: readonly string[],
  named: readonly string[],
  fallbackEncoding?: string,
): Upgrade | undefined {
  const syntax = syntaxChange(versions, job.lilypond);
  const bytes = bytesOf(file);
  const isUpToDate = syntax.from.length === 0 && encodingOf(bytes) === 'UTF-8';
  if (isUpToDate || isGenerated(file, job)) return undefined;
  const elsewhere = whyNotOurs(job.dir, file, named);
  if (elsewhere) {
    warnOnce(`${shown(file)} is ${elsewhere}, and is left as it is.`);
    return undefined;
  }
  return { file, bytes, lilypond: job.lilypond, ...syntax, ...decodeFile(file, bytes, fallbackEncoding) };
}

/** Whether a file is in the output folder, unless that folder holds the whole project. */
function isGenerated(file: string, { outputDir, dir }: EngravingJob): boolean {
  return isWithin(real(outputDir), file) && !isWithin(real(outputDir), real(dir));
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

function refuseUnreadable({ file, source }: Candidate): void {
  if (!source.isReadable) throw new UserError(`${shown(file)} cannot be read.`, "Check the file's permissions.");
}

function warnOfComputedNames(job: EngravingJob): void {
  for (const { file } of job.catalogue.library.sourcesOf(entryOf(job)).filter((each) => each.computesIncludes)) {
    warnOnce(`${shown(file)} works out the name of an include, so a dry run cannot know every file that is upgraded.`);
  }
}

function warnOfMissingVersion({ file, job }: Candidate, versions: readonly string[]): void {
  if (versions.some((version) => version !== NO_VERSION)) return;
  const isScore = file === real(entryOf(job).file) && !job.isUncertain;
  if (!isScore) return;
  warnOnce(
    `${shown(file)} has no \\version, so its syntax is left as it is.\nIf it is old, add the version that it was written for.`,
  );
}

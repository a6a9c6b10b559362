import { decodeAs, encodingOf } from '../disk/encoding.js';
import { bytesOf, isWithin, real, shown } from '../disk/paths.js';
import type { Installation } from '../installations/installation.js';
import { compareVersions, isOutdated, isStable, seriesOf } from '../installations/versions.js';
import { entryOf } from '../invocation/invocation.js';
import type { EngravingJob } from '../plan/job.js';
import type { Library } from '../sources/library.js';
import { mayUpgrade } from '../sources/upgradable.js';
import { some, UserError } from '../wording/errors.js';
import { warnOnce } from '../wording/notices.js';
import { filesReadBy } from './parse-only.js';

/** One file that is to change. */
export interface Upgrade {
  file: string;
  bytes: Buffer;
  text: string;
  /** Absent for UTF-8. */
  encoding?: string;
  /** Absent if its syntax is current. */
  from?: string;
  to: string;
  lilypond: Installation;
}

/** Left in a file without a `\version`, so that it is never converted twice. A `\version` cannot stand everywhere. */
export const stampFor = (version: string): string => `% Upgraded to the syntax of LilyPond ${version}.`;
export const STAMP = /% Upgraded to the syntax of LilyPond ([\d.]+\d)\./;

/** A file, with the version that it has or takes from each of its includers. */
interface Use {
  job: EngravingJob;
  versions: Set<string>;
}

export async function upgradesFor(
  jobs: readonly EngravingJob[],
  library: Library,
  flags: { encoding?: string; dryRun: boolean },
  abort: AbortSignal,
): Promise<Upgrade[]> {
  const uses = new Map<string, Use>();
  for (const job of jobs) {
    refuseUndecided(job);
    for (const [file, version] of await versionsIn(job, library, flags.dryRun ? undefined : abort)) {
      const use = uses.get(real(file)) ?? { job, versions: new Set() };
      if (version) use.versions.add(version);
      uses.set(real(file), use);
    }
  }
  return [...uses].flatMap(([file, use]) => upgradeOf(file, use, flags.encoding) ?? []);
}

/** Once its includers look current, nothing would show that such a file is not. */
function refuseUndecided({ includes, input }: EngravingJob): void {
  const [lost] = includes.undecided;
  if (!lost) return;
  const folders = some(lost.folders.map((folder) => `${shown(folder)}/`));
  throw new UserError(
    `${input} includes "${lost.name}", which could be the one in ${folders}.\nName its folder in the includePaths setting first. "mkly --init" writes one.`,
  );
}

/** Each file that a job reads, with its own version or else its includer's. With `abort`, LilyPond may be asked. */
async function versionsIn(
  job: EngravingJob,
  library: Library,
  abort?: AbortSignal,
): Promise<Map<string, string | undefined>> {
  const entry = entryOf(job);
  const ownVersion = (file: string): string | undefined =>
    library.source(file).version ?? STAMP.exec(String(bytesOf(file)))?.[1];
  const versions = new Map([[entry.file, ownVersion(entry.file)]]);
  for (const [file, version] of versions) {
    for (const included of library.includedBy({ ...entry, file })) {
      if (!versions.has(included)) versions.set(included, ownVersion(included) ?? version);
    }
  }
  const computing = [...versions]
    .filter(([file]) => library.source(file).computesIncludes)
    .map(([, version]) => version);
  const old = computing.find((version) => version && isOutdated(version, job.lilypond.version ?? '0'));
  const known = new Set([...versions.keys()].map(real));
  for (const file of old && abort ? await filesReadBy(job, job.runs[0] ?? [], abort) : []) {
    if (!known.has(file)) versions.set(file, ownVersion(file) ?? old);
  }
  if (!versions.get(entry.file)) {
    warnOnce(
      `${shown(entry.file)} has no \\version, so its syntax is left as it is.\nIf it is old, add the version that it was written for.`,
    );
  }
  return versions;
}

function upgradeOf(file: string, { job, versions }: Use, given?: string): Upgrade | undefined {
  const { lilypond } = job;
  const installed = lilypond.version;
  if (!installed) throw new UserError(`${lilypond.program} does not say which version it is.\nName a real LilyPond.`);
  const old = [...versions].filter((version) => isOutdated(version, installed)).sort(compareVersions);
  const bytes = bytesOf(file);
  const found = encodingOf(bytes);
  if (old.length === 0 && found === 'UTF-8') return undefined;
  const isGenerated = isWithin(real(job.outputDir), file) && !isWithin(real(job.outputDir), real(job.dir));
  if (isGenerated) return undefined;
  if (!mayUpgrade(job.dir, file)) {
    warnOnce(`${shown(file)} is outside the project, and is left as it is.`);
    return undefined;
  }
  const isShared = old.length > 0 && old.length < versions.size;
  if (isShared) {
    warnOnce(
      `${shown(file)} has no \\version, and both old and current scores include it, so its syntax is left as it is.\nIf it is old, add \\version "${old[0]}" and upgrade again.`,
    );
  }
  const encoding = found === 'unknown' ? given : found;
  if (!encoding) {
    throw new UserError(
      `${shown(file)} is not in UTF-8, and does not say what it is in.\nName that, as with --encoding windows-1252 for Western Europe.`,
    );
  }
  if (isShared && found === 'UTF-8') return undefined;
  return {
    file,
    bytes,
    text: decodeAs(encoding, bytes, shown(file)),
    encoding: found === 'UTF-8' ? undefined : encoding,
    from: isShared ? undefined : old[0],
    to: isStable(installed) ? `${seriesOf(installed)}.0` : installed,
    lilypond,
  };
}

// Finds the \books that a score wrote in an earlier build and no longer has, such as song-2.pdf or song-violin.pdf.
import { basename, dirname, extname, join } from 'node:path';
import { entriesOf } from '../../system/disk/listing.js';
import { identity, stem } from '../../system/disk/paths.js';
import type { EngravingJob, ProjectOutput } from '../plan/job.js';
import { hasOwnFolder } from './clean.js';
import type { Build } from './leftovers.js';
import { isMadeByMkly, isMarked } from './maker-marks.js';

/** `extensions` are those of the formats that have one file for a whole \book. */
export async function findFormerOutputs({ job, reads, isNew }: Build, extensions: string[]): Promise<string[]> {
  const basePath = join(job.outputDir, job.output);
  const prefix = `${basename(basePath)}-`;
  const candidates = entriesOf(dirname(basePath))
    .map(({ name }) => name)
    .filter((name) => name.startsWith(prefix) && extensions.includes(extname(name)))
    .filter((name) => mayBeLyBookSuffix(stem(name).slice(prefix.length), job))
    .map((name) => join(dirname(basePath), name))
    .filter((file) => !isNew(file));
  if (candidates.length === 0) return [];

  // A name that only this score's own text gives does not explain a file.
  const otherOutputs = (await job.projectOutputs()).filter(({ isNamed, input }) => isNamed || !reads.includes(input));
  const longerNames = otherOutputs.filter((output) => output.basePath.length > basePath.length);
  const isAnotherScores = (file: string): boolean => longerNames.some((output) => belongsTo(file, output));
  // Another job may have written the file while the outputs were listed.
  return candidates.filter((file) => !isAnotherScores(file) && !isNew(file) && isMarked(file) && !isMadeByMkly(file));
}

/** Whether LilyPond may have added this to the output's name, and not mkly or a rule. */
function mayBeLyBookSuffix(suffix: string, job: EngravingJob): boolean {
  if (job.suffixes.areIn(`-${suffix}`) || job.suffixes.isContinuedBy(job.ending, `-${suffix}`)) return false;
  // A rule with options may add any word, and so may another project in a shared folder. Only a number is sure.
  if (job.hasUsersOptions || !hasOwnFolder(job)) return /^\d\d?$/.test(suffix);
  const isFromDefaultRule = /^(part-|pacON)/.test(suffix);
  return suffix !== '' && !isFromDefaultRule;
}

const belongsTo = (file: string, { basePath }: ProjectOutput): boolean =>
  [`${basePath}-`, `${basePath}.`].some((start) => identity(file).startsWith(identity(start)));

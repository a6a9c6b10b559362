import { dirname, join } from 'node:path';
import { type Engrave, type Engraved, extend } from '../../core/extension.js';
import { type EngravingJob, labelOf } from '../../core/plan/job.js';
import { entryOf } from '../../lilypond/index.js';
import { compareVersions } from '../../lilypond/installations/index.js';
import { type Diagnostic, tolerates } from '../../system/diagnostics.js';
import { isFile, isWithin, shown, stem } from '../../system/disk/paths.js';
import { UserError } from '../../system/wording/errors.js';
import { hooksFor } from './hooks.js';
import type { Transposition } from './values.js';
import { warningsOf } from './warnings.js';

/** The job as one that engraves its score in another key. Its outputs already have their ending. */
export function asTransposed(job: EngravingJob, transposition: Transposition): EngravingJob {
  const { version } = job.lilypond;
  if (version && compareVersions(version, '2.24') < 0) {
    throw new UserError(
      `transposing needs LilyPond 2.24 or later, and this is ${version}.`,
      'Install a newer one, or write \\transpose into the score.',
    );
  }
  return extend(
    { ...job, warnings: [...job.warnings, ...warnOfNamesake(job)] },
    {
      name: 'transposed',
      hooks: hooksFor(transposition),
      comment: (each) => `${JSON.stringify(labelOf(each))} is transposed as ${outputOf(each)}, which only mkly can do`,
      engrave: (each, next) => engraveTransposed(each, next, transposition),
    },
  );
}

const outputOf = ({ outputDir, output }: EngravingJob): string => JSON.stringify(shown(join(outputDir, output)));

async function engraveTransposed(job: EngravingJob, next: Engrave, transposition: Transposition): Promise<Engraved> {
  const engraved = await next(job);
  if (engraved.status !== 'engraved') return engraved;
  const warnings = [
    ...warningsOf(engraved.events, transposition, entryOf(job).file),
    ...warnOfSharedFiles(job, engraved),
  ];
  return { ...engraved, diagnostics: [...engraved.diagnostics, ...warnings.filter((each) => !tolerates(job, each))] };
}

/** A file that the score's own Scheme writes under a fixed name replaces the one from another key. */
function warnOfSharedFiles(job: EngravingJob, { wrote }: Engraved): Diagnostic[] {
  const shared = wrote.filter((file) => isWithin(job.outputDir, file) && isFile(file) && !file.includes(job.ending));
  return shared.map((file) => ({
    severity: 'warning',
    file: entryOf(job).file,
    message: `this score writes ${shown(file)} in every key, so each replaces the last`,
    hint: 'Name that file after (ly:parser-output-name).',
  }));
}

/** minuet.ly in G gets the output name of a minuet-in-G.ly beside it. */
function warnOfNamesake(job: EngravingJob): Diagnostic[] {
  const { file } = entryOf(job);
  const namesake = join(dirname(file), `${stem(file)}${job.ending}.ly`);
  if (!job.hasDefaultName || !isFile(namesake)) return [];
  const message = `${shown(namesake)} has the same output name as this transposition, so they replace each other`;
  return [{ severity: 'warning', file, message, hint: 'Rename one of the scores.' }];
}

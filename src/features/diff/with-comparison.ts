// Makes an engraving compare its score with the other side's, and write only the PDF of the changes.
import { mkdirSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { type Engrave, type Engraved, extend, type Tools } from '../../core/extension.js';
import type { EngravingJob } from '../../core/plan/job.js';
import { forPdf } from '../../lilypond/index.js';
import { type Diagnostic, isError, locationOf } from '../../system/diagnostics.js';
import { isFolder, shown, slashed } from '../../system/disk/paths.js';
import { scratchFolder } from '../../system/disk/scratch.js';
import { type Comparison, compareLyBooks, type Kind } from './compare/compare-books.js';
import { diffHooks } from './hooks.js';
import { type OtherSide, todaysPath } from './other-side/other-side.js';
import { changedFileOfToday, readChangedPicture, readOnlySameFiles, seemsUnchanged } from './other-side/same-files.js';
import { outcomeOf, type Sides, withoutFiles } from './outcome.js';
import { warningsOfOwnDrawings } from './own-drawings.js';

/** An engraving whose Scheme writes nothing into the output folder. It still finds what commands have put there. */
export function inScratch(job: EngravingJob): EngravingJob {
  const outputFolder = join(job.outputDir, dirname(job.output));
  const include = isFolder(outputFolder) ? [{ name: 'include', value: slashed(outputFolder) }] : [];
  const options = [...forPdf(job.runs).filter(({ value = '' }) => !value.startsWith('log-file')), ...include];
  const outputDir = scratchFolder();
  mkdirSync(join(outputDir, dirname(job.output)), { recursive: true });
  return { ...job, outputDir, runs: [options] };
}

export function withComparison(job: EngravingJob, sides: Sides, keepsWarnings?: boolean): EngravingJob {
  return extend(job, {
    name: 'comparison',
    engrave: (_, next, tools) => compare(job, sides, keepsWarnings ? next : withoutWarnings(next), tools),
  });
}

/** LilyPond's warnings belong to a build, and would bury the changes. */
function withoutWarnings(engrave: Engrave): Engrave {
  return async (job) => {
    const engraved = await engrave(job);
    return { ...engraved, diagnostics: engraved.diagnostics.filter(isError) };
  };
}

async function compare(job: EngravingJob, sides: Sides, next: Engrave, tools: Tools): Promise<Engraved> {
  const { today, old, side } = sides;
  const engrave = (each: EngravingJob, notesSigns: boolean): Promise<Engraved> =>
    next({ ...each, hooks: [...each.hooks, diffHooks(notesSigns)] });
  const finish = (engraved: Engraved, kind: Kind, comparisons: Comparison[] = []): Promise<Engraved> =>
    outcomeOf(job, sides, engraved, kind, comparisons, tools);

  if (!old) {
    const engraved = await engrave(today, false);
    return isScore(engraved) ? finish(engraved, 'new') : withoutFiles(engraved);
  }
  if (seemsUnchanged(today, old)) {
    const engraved = await engrave(today, false);
    if (!isScore(engraved)) return withoutFiles(engraved);
    if (readOnlySameFiles(engraved, side)) return finish(engraved, 'same');
  }

  const [before, after] = await tools.withIdleCores(1, async (cores) => {
    const engravingOld = engrave(old, true);
    if (cores === 1) await engravingOld;
    return Promise.all([engravingOld, engrave(today, true)]);
  });
  if (!isScore(after)) return withoutFiles(after);
  const errors = errorsOfOtherSide(before, side);
  if (errors.length > 0)
    return { ...withoutFiles(after), status: 'failed', diagnostics: errors, summary: `in ${side.name}` };
  if (!isScore(before)) return finish(after, 'new');
  const comparisons = await compareLyBooks(before, after, readChangedPicture(after, side), tools.abort);
  const kind = (['content', 'layout'] as const).find((each) => comparisons.some(({ kind }) => kind === each));
  const doubts = comparisons.some((each) => each.kind === 'layout') ? warningsOfOwnDrawings(today, old) : [];
  return finish({ ...after, diagnostics: [...after.diagnostics, ...doubts] }, kind ?? 'same', comparisons);
}

const isScore = ({ status, files }: Engraved): boolean => status === 'engraved' && files.length > 0;

/** The errors get no `file`, since an editor would jump to that line in today's text. */
function errorsOfOtherSide(before: Engraved, side: OtherSide): Diagnostic[] {
  if (before.status === 'failed') {
    return before.diagnostics.filter(isError).map((error) => {
      const place = locationOf({ ...error, file: error.file && todaysPath(side, error.file) });
      const message = [`in ${side.name}`, place, error.message].filter(Boolean).join(': ');
      return { severity: 'error', message, detail: error.detail };
    });
  }
  const file = changedFileOfToday(before, side);
  if (!file) return [];
  const message = `the score of ${side.name} reads today's ${shown(file)}, so its changes would not show`;
  return [
    {
      severity: 'error',
      message,
      hint: 'Include that file by a relative path, and compare with a copy that does too.',
    },
  ];
}

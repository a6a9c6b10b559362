// Makes an engraving compare its score with the other side's, and write only the PDF of the changes.
import { mkdirSync } from 'node:fs';
import { writeFile } from 'node:fs/promises';
import { dirname, join, relative } from 'node:path';
import { type Engrave, type Engraved, extend, type Tools } from '../../core/extension.js';
import type { EngravingJob } from '../../core/plan/job.js';
import { isMadeByMkly } from '../../core/publish/maker-marks.js';
import { forPdf, type StagedFile } from '../../lilypond/index.js';
import { type Diagnostic, isError, locationOf } from '../../system/diagnostics.js';
import { isFile, isFolder, isWithin, shown, slashed } from '../../system/disk/paths.js';
import { scratchFolder } from '../../system/disk/scratch.js';
import { type Comparison, compareLyBooks, type Kind, pdfsOf } from './compare/compare-books.js';
import { drawSheets } from './draw-sheets.js';
import { diffHooks } from './hooks.js';
import { type OtherSide, todaysPath } from './other-side/other-side.js';
import { changedFileOfToday, readChangedPicture, readOnlySameFiles, seemsUnchanged } from './other-side/same-files.js';
import { describePlaces, joinChanges } from './places.js';

/** A score as each side engraves it, into a scratch folder. */
export interface Sides {
  today: EngravingJob;
  old?: EngravingJob;
  side: OtherSide;
}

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
    async engrave(_, next, tools) {
      const compared = await compare(job, sides, next, tools);
      return { ...compared, diagnostics: compared.diagnostics.filter((each) => keepsWarnings || isError(each)) };
    },
  });
}

async function compare(job: EngravingJob, sides: Sides, next: Engrave, tools: Tools): Promise<Engraved> {
  const { today, old, side } = sides;
  const engrave = (each: EngravingJob, notesSigns: boolean): Promise<Engraved> =>
    next({ ...each, hooks: [...each.hooks, diffHooks(notesSigns)] });
  const finish = (engraved: Engraved, kind: Kind, comparisons: Comparison[] = []): Promise<Engraved> =>
    resultOf(job, sides, engraved, kind, comparisons, tools);

  if (!old || seemsUnchanged(today, old)) {
    const engraved = await engrave(today, false);
    if (!isScore(engraved)) return withoutFiles(engraved);
    if (!old) return finish(engraved, 'new');
    if (readOnlySameFiles(engraved, side)) return finish(engraved, 'same');
  }

  const [before, after] = await tools.withIdleCores(1, async (cores) =>
    cores > 1
      ? Promise.all([engrave(old as EngravingJob, true), engrave(today, true)])
      : [await engrave(old as EngravingJob, true), await engrave(today, true)],
  );
  if (!isScore(after)) return withoutFiles(after);
  const errors = errorsOfOtherSide(before, side);
  if (errors.length > 0)
    return { ...withoutFiles(after), status: 'failed', diagnostics: errors, summary: `in ${side.name}` };
  if (!isScore(before)) return finish(after, 'new');
  const comparisons = await compareLyBooks(before, after, readChangedPicture(after, side), tools.abort);
  const kind = (['content', 'layout'] as const).find((each) => comparisons.some(({ kind }) => kind === each));
  return finish(after, kind ?? 'same', comparisons);
}

const isScore = ({ status, files }: Engraved): boolean => status === 'engraved' && files.length > 0;
const withoutFiles = (engraved: Engraved): Engraved => ({
  ...engraved,
  files: [],
  dropsOwnFiles: engraved.status === 'failed',
});

/** Their lines are not those of today's files, so an editor must not jump to them. */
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

async function resultOf(
  job: EngravingJob,
  { today, side }: Sides,
  engraved: Engraved,
  kind: Kind,
  comparisons: readonly Comparison[],
  { scratch }: Tools,
): Promise<Engraved> {
  const diffOf = ({ basePath }: StagedFile): string =>
    `${isWithin(today.outputDir, basePath) ? join(job.outputDir, relative(today.outputDir, basePath)) : basePath}-diff.pdf`;
  const files: StagedFile[] = [];
  for (const {
    lyBooks: [before, after],
    changes,
  } of comparisons) {
    if (!before || !after || changes.length === 0) continue;
    const [from, to] = [join(scratch.staging, `diff-${files.length}.pdf`), diffOf(after.file)];
    if (isFile(to) && !isMadeByMkly(to))
      return { ...withoutFiles({ ...engraved, status: 'failed' }), diagnostics: [inTheWay(to)] };
    await writeFile(from, await drawSheets(before, after, changes, side.name));
    files.push({ ...after.file, from, to });
  }

  const joined = joinChanges(comparisons.flatMap(({ changes }) => changes));
  const movements = comparisons.flatMap(({ lyBooks: [, after] }) => after?.movements ?? []);
  const parts = new Set(movements.flatMap(({ staves }) => staves.flatMap(({ name }) => name ?? [])));
  const places = joined.map(({ movement, staff, bars }) => ({ movement, staff, bars }));
  return {
    ...engraved,
    files,
    dropsOwnFiles: true,
    outdated: pdfsOf(engraved).map(diffOf).filter(isMadeByMkly),
    printed: undefined,
    summary: describePlaces(joined, movements.length > 1, parts.size > 1),
    json: { ...engraved.json, changes: { kind, places } },
  };
}

function inTheWay(file: string): Diagnostic {
  const message = `the changes would replace ${shown(file)}, which is not as mkly wrote it`;
  return { severity: 'error', message, hint: 'Move that file, or rename the score that it comes from.' };
}

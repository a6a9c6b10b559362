// Turns the comparison of a score into its job's files, summary and JSON.
import { writeFile } from 'node:fs/promises';
import { join, relative } from 'node:path';
import type { Engraved, Tools } from '../../core/extension.js';
import type { EngravingJob } from '../../core/plan/job.js';
import { isMadeByMkly } from '../../core/publish/maker-marks.js';
import type { StagedFile } from '../../lilypond/index.js';
import type { Diagnostic } from '../../system/diagnostics.js';
import { isFile, isWithin, shown } from '../../system/disk/paths.js';
import { type Comparison, type Kind, pdfsOf } from './compare/compare-books.js';
import { drawSheets } from './draw-sheets.js';
import type { OtherSide } from './other-side/other-side.js';
import { describePlaces, joinChanges } from './places.js';

/** A score as each side engraves it, into a scratch folder. */
export interface Sides {
  today: EngravingJob;
  old?: EngravingJob;
  side: OtherSide;
}

export const withoutFiles = (engraved: Engraved): Engraved => ({
  ...engraved,
  files: [],
  dropsOwnFiles: engraved.status === 'failed',
});

export async function outcomeOf(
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

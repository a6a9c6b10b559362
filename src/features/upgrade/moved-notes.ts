// Finds the notes that an upgrade has changed. It does that to a file whose \version is older than its text.
import type { EngravingJob } from '../../core/plan/job.js';
import type { Flags } from '../../core/request.js';
import { Engraver } from '../../lilypond/engraving.js';
import { entryOf, forPdf } from '../../lilypond/index.js';
import { compareVersions } from '../../lilypond/installations/index.js';
import { real, shown } from '../../system/disk/paths.js';
import { scratchFolder, withScratch } from '../../system/disk/scratch.js';
import { mapConcurrently } from '../../system/processes/concurrency.js';
import { LISTING } from './hooks.js';

/** The notes that start at one moment. */
type Moment = [movement: string, bar: string, notes: string];

/** By the score's file. A score that LilyPond cannot read has no entry. */
export type Notes = Map<string, Moment[]>;

/** One job for each score that may read one of the files, whose paths are real ones. */
export function scoresReading(jobs: readonly EngravingJob[], files: readonly string[]): EngravingJob[] {
  const changed = new Set(files);
  const readers = jobs.filter((job) => {
    const sources = job.catalogue.library.sourcesOf(entryOf(job));
    const canList = compareVersions(job.lilypond.version ?? '0', '2.24') >= 0;
    return (
      canList &&
      changed.size > 0 &&
      sources.some(({ file, computesIncludes }) => computesIncludes || changed.has(real(file)))
    );
  });
  return [...new Map(readers.map((job) => [entryOf(job).file, job])).values()];
}

export async function notesOf(jobs: readonly EngravingJob[], flags: Flags, abort: AbortSignal): Promise<Notes> {
  const scores = jobs.map((job) => {
    const aside = { outputDir: scratchFolder(), output: 'notes' };
    return { ...job, ...aside, hooks: [LISTING], runs: [forPdf(job.runs)] };
  });
  const engraver = new Engraver({ ...flags, staysResident: false });
  engraver.expect(scores);
  const notes: Notes = new Map();
  try {
    await mapConcurrently(scores, flags.jobs, async (score) => {
      const { status, events } = await withScratch((scratch) => engraver.engrave(score, { scratch }, abort));
      if (status === 'engraved') notes.set(entryOf(score).file, events.as<{ notes: Moment }>().all('notes'));
    });
  } finally {
    await engraver.close();
  }
  return notes;
}

export function warningsOfMovedNotes(before: Notes, after: Notes): string[] {
  return [...before.keys()].sort().flatMap((file) => {
    const [old, now] = [before.get(file) ?? [], after.get(file)];
    if (!now) return [];
    const differs = (_: Moment, index: number): boolean => old[index]?.[2] !== now[index]?.[2];
    const [movement, bar] = now.find(differs) ?? old.find(differs) ?? [];
    if (bar === undefined) return [];
    const place = `bar ${bar}${now.at(-1)?.[0] === '1' ? '' : ` of movement ${movement}`}`;
    return (
      `${shown(file)}: warning: the upgrade has changed the notes, first in ${place}\n` +
      '  That is right if it was written for its old \\version. If not, put the old text back, and only change that line.'
    );
  });
}

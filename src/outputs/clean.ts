import { rmSync } from 'node:fs';
import { join } from 'node:path';
import { filesBelow, removeIfEmpty } from '../disk/listing.js';
import { identity, relativeTo, shown } from '../disk/paths.js';
import type { CleaningJob } from '../plan/job.js';
import type { Outcome } from '../run/result.js';
import { count, some } from '../wording/errors.js';
import { diskProblem } from './disk-problems.js';
import { isMarked } from './maker-marks.js';

/** What LilyPond adds to a book's name. A numbered PDF or MIDI file has to show its mark: song-2.pdf may be a scan. */
const ENDING =
  /((-\d\d?)?(-page\d+)?(?=(\.\w+)?\.png$)|-\d{1,3}(?=\.svg$))?(\.cropped|\.preview)?\.(pdf|midi?|png|svg|e?ps)$/i;
const PAPER = /-([abc]\d|letter|legal|tabloid|ledger|executive|folio|quarto)(landscape)?$/;

export async function runCleaning(job: CleaningJob): Promise<Outcome> {
  const { ours, kept } = await sortForCleaning(job);
  try {
    for (const file of ours) rmSync(file, { force: true });
  } catch (error) {
    return { status: 'failed', diagnostics: [diskProblem(error)] };
  }
  removeIfEmpty(join(job.outputDir, 'failed'));
  const deleted = `deleted ${count(ours.length, 'file')}`;
  const others = kept.length > 0 ? `; kept what no build made: ${some(kept.map(shown), 20)}` : '';
  return { status: 'ok', summary: deleted + others };
}

/** The files in the output folder that a build made, and all the others. */
export async function sortForCleaning(job: CleaningJob): Promise<{ ours: string[]; kept: string[] }> {
  const { outputDir } = job;
  // Hidden folders are not ours to clean: another mkly may be at work in one.
  const files = filesBelow(outputDir).filter((file) => !/(^|\/)\./.test(relativeTo(outputDir, file)));
  const books = new Set((await job.projectOutputs()).map(({ book }) => identity(book)));
  const hasOurName = (file: string): boolean => {
    const name = join(outputDir, relativeTo(outputDir, file).replace(/^failed\//, ''));
    const readings = [name.replace(/\.\w+$/, ''), name.replace(ENDING, '')];
    return readings.some((book) => books.has(identity(book)) || books.has(identity(book.replace(PAPER, ''))));
  };
  const ours = new Set(files.filter((file) => ENDING.test(file) && (hasOurName(file) || isMarked(file))));
  return { ours: [...ours].sort(), kept: files.filter((file) => !ours.has(file)).sort() };
}

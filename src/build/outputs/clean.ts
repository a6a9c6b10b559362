import { rmSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import type { CleaningJob } from '../../plan/job.js';
import { filesBelow, removeEmptyParents } from '../../system/disk/listing.js';
import { identity, isFile, isWithin, real, relativeTo, shown, statOf } from '../../system/disk/paths.js';
import { count, some } from '../../system/wording/errors.js';
import { failedFolderIn } from './failed-folder.js';
import { isMarked } from './maker-marks.js';

/** What LilyPond adds to a book's name. A numbered PDF or MIDI file has to show its mark: song-2.pdf may be a scan. */
const ENDING =
  /((-\d\d?)?(-page\d+)?(?=(\.\w+)?\.png$)|-\d{1,3}(?=\.svg$))?(\.cropped|\.preview)?\.(pdf|midi?|png|svg|e?ps)$/i;
/** What mkly adds to it. */
export const VARIANT = /(-([abc]\d|letter|legal|tabloid|ledger|executive|folio|quarto)(landscape)?)?(-excerpt)?$/;

/** Returns what it did, in words. */
export async function clean(job: CleaningJob): Promise<string> {
  const { ours, kept } = await sortForCleaning(job);
  for (const file of ours) {
    rmSync(file, { force: true });
    removeEmptyParents(file, failedFolderIn(job.outputDir));
  }
  const deleted = `deleted ${count(ours.length, 'file')}`;
  const others = kept.length > 0 ? `; kept what no build made: ${some(kept.map(shown), 20)}` : '';
  return deleted + others;
}

/** Whether nobody else has a reason to write into the output folder. */
export const hasOwnFolder = ({ dir, outputDir }: { dir: string; outputDir: string }): boolean =>
  dirname(real(outputDir)) === real(dir) && /^output(-|$)/.test(basename(real(outputDir)));

/** The files in the output folder that a build of this project made, and all the others. */
export async function sortForCleaning(job: CleaningJob): Promise<{ ours: string[]; kept: string[] }> {
  const { dir, outputDir, projectName } = job;
  // Hidden folders are not ours to clean: another mkly may be at work in one.
  const files = filesBelow(outputDir).filter((file) => !/(^|\/)\./.test(relativeTo(outputDir, file)));
  const outputs = (await job.projectOutputs()).filter((output) => output.dir === dir);
  const books = new Set(outputs.map(({ book }) => identity(book)));
  const isBook = (name: string): boolean => books.has(identity(name)) || books.has(identity(name.replace(VARIANT, '')));
  const isOwnFolder = hasOwnFolder(job);
  const isInProject = isWithin(real(dir), real(outputDir));

  function isOurs(file: string): boolean {
    // In failed/, a name is not enough. An empty file holds nothing to lose.
    const isInFailed = isWithin(failedFolderIn(outputDir), file);
    if (isInFailed && !isMarked(file) && statOf(file)?.size !== 0) return false;
    const name = join(outputDir, relativeTo(outputDir, file).replace(/^failed\//, ''));
    if (isBook(name.replace(/\.\w+$/, '')) || isBook(name.replace(ENDING, ''))) return true;
    const [, book = '', number, type] = /^(.*)-(\d\d?)(\.\w+)$/.exec(name) ?? [];
    const isInRow = isBook(book) && isFile(number === '1' ? book + type : `${book}-${Number(number) - 1}${type}`);
    const isOfDeletedScore = isInProject && basename(name).startsWith(`${projectName}-`);
    return (isOwnFolder || isInRow || isOfDeletedScore) && isMarked(file);
  }
  const ours = new Set(files.filter((file) => ENDING.test(file) && isOurs(file)));
  return { ours: [...ours].sort(), kept: files.filter((file) => !ours.has(file)).sort() };
}

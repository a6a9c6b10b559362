import { rmSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { Library } from '../../lilypond/sources/index.js';
import type { CleaningJob, ProjectOutput } from '../../plan/job.js';
import { filesBelow, removeEmptyParents } from '../../system/disk/listing.js';
import {
  bytesOf,
  identity,
  isFile,
  isWithin,
  real,
  relativeTo,
  shown,
  statOf,
  withoutExtension,
} from '../../system/disk/paths.js';
import { groupBy } from '../../system/memoize.js';
import { count, some } from '../../system/wording/errors.js';
import { failedFolderIn } from './failed-folder.js';
import { isBoundBook, isMarked } from './maker-marks.js';
import { isLogOf, isSideFile } from './side-files.js';
import { withoutVariantSuffix } from './variant-suffix.js';

/** As in song-1-page2.png. */
const PNG_NUMBERS = String.raw`(-\d\d?)?(-page\d+)?(?=(\.\w+)?\.png$)`;
/** As in song-2.svg. */
const SVG_NUMBER = String.raw`-\d{1,3}(?=\.svg$)`;
/** What LilyPond adds to a book's name. The number of a PDF or MIDI file is not in it, since song-2.pdf may be a scan. */
const ENDING = new RegExp(
  String.raw`(${PNG_NUMBERS}|${SVG_NUMBER})?(\.cropped|\.preview)?\.(pdf|midi?|png|svg|e?ps)$`,
  'i',
);
/** From -dclip-systems. */
const CLIP_ENDING = /-from-[-\d.]+-to-[-\d.]+-clip(-\d+)?\.(pdf|png|svg|e?ps)$/;
/** From -daux-files and lilypond-book's preamble. */
const LIST_ENDING = /-systems\.(tex|texi|count)$/;
/** From -dcrop and -dpreview. */
const CROP_ENDING = /\.(cropped|preview)\.(pdf|png|svg|e?ps)$/;

/** Deletes what builds have made, and returns a summary. */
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

/** Whether the output folder is the project's own `output` or `output-<branch>`, which no other project uses. */
export const hasOwnFolder = ({ dir, outputDir }: { dir: string; outputDir: string }): boolean =>
  dirname(real(outputDir)) === real(dir) && /^output(-|$)/.test(basename(real(outputDir)));

/** The files in the output folder that a build of this project made, and all the others. */
export async function sortForCleaning(job: CleaningJob): Promise<{ ours: string[]; kept: string[] }> {
  const { dir, outputDir, projectName } = job;
  // Hidden folders are not ours to clean: another mkly may be at work in one.
  const files = filesBelow(outputDir).filter((file) => !/(^|\/)\./.test(relativeTo(outputDir, file)));
  const outputs = (await job.projectOutputs()).filter((output) => output.dir === dir);
  const byBook = groupBy(outputs, ({ book }) => [identity(book)]);
  const outputsNamed = (name: string): ProjectOutput[] =>
    byBook.get(identity(name)) ?? byBook.get(identity(withoutVariantSuffix(name))) ?? [];
  const isBook = (name: string): boolean => outputsNamed(name).length > 0;
  /** A score's later books are song-1, song-2 and so on. */
  const outputsOfAnyBook = (name: string): ProjectOutput[] => [name, name.replace(/-\d+$/, '')].flatMap(outputsNamed);
  const isAnyBook = (name: string): boolean => outputsOfAnyBook(name).length > 0;
  const isOwnFolder = hasOwnFolder(job);
  const isInProject = isWithin(real(dir), real(outputDir));
  const library = new Library();
  const boundNames = new Set((await job.bookOutputs()).map(identity));

  function isOurs(file: string): boolean {
    if (!isWithin(failedFolderIn(outputDir), file))
      return isEngraved(file, file) || isFromOption(file) || isBound(file);
    // In failed/, a name is not enough. An empty file holds nothing to lose.
    const name = join(outputDir, relativeTo(failedFolderIn(outputDir), file));
    return (isMarked(file) || statOf(file)?.size === 0) && isEngraved(file, name);
  }

  /** `name` is the place that the file has after a good build. */
  function isEngraved(file: string, name: string): boolean {
    if (LIST_ENDING.test(name)) return (isOwnFolder || isAnyBook(name.replace(LIST_ENDING, ''))) && isMarked(file);
    if (!ENDING.test(name)) return false;
    if (isBook(withoutExtension(name)) || isBook(name.replace(ENDING, ''))) return true;
    if ([CLIP_ENDING, CROP_ENDING].some((end) => end.test(name) && isAnyBook(name.replace(end, '')))) return true;

    const [, book = '', number, extension] = /^(.*)-(\d+)(\.\w+)$/.exec(name) ?? [];
    const isSystem = isAnyBook(book) && Number(number) >= 1 && Number(number) <= systemCountOf(book);
    if (isSystem) return true;

    // For the remaining files the name only suggests a build, so they must bear LilyPond's mark too.
    const previous = number === '1' ? book + extension : `${book}-${Number(number) - 1}${extension}`;
    const isInRow = isBook(book) && isFile(previous);
    const isOfDeletedScore = isInProject && basename(name).startsWith(`${projectName}-`);
    return (isOwnFolder || isInRow || isOfDeletedScore) && isMarked(file);
  }

  function isBound(file: string): boolean {
    const name = withoutExtension(file);
    return [name, withoutVariantSuffix(name)].some((each) => boundNames.has(identity(each))) && isBoundBook(file);
  }

  function isFromOption(file: string): boolean {
    if (file.endsWith('.log')) return outputs.some((output) => isLogOf(file, output));
    return outputsOfAnyBook(withoutExtension(file).replace(/-page\d+$/, '')).some((output) =>
      isSideFile(file, output, library),
    );
  }

  const ours = new Set(files.filter(isOurs));
  return { ours: [...ours].sort(), kept: files.filter((file) => !ours.has(file)).sort() };
}

/** How many of a book's systems have files of their own, by LilyPond's count. */
const systemCountOf = (book: string): number => Number(String(bytesOf(`${book}-systems.count`)));

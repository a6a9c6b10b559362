import { basename, dirname, extname, join, resolve } from 'node:path';
import { type StagedFile, valuesOf } from '../../lilypond/index.js';
import type { EngravingJob } from '../../plan/job.js';
import type { Diagnostic } from '../../system/diagnostics.js';
import { entriesOf } from '../../system/disk/listing.js';
import { identity, isFile, shown, stem } from '../../system/disk/paths.js';
import { hasOwnFolder, VARIANT } from './clean.js';
import { haveSameMaker, isMarked } from './maker-marks.js';

/** What comes between a book's name and the number of a page. */
const BEFORE_PAGE: Record<string, string> = { '.svg': '-', '.png': '-page' };

/**
 * Finds the pages that a shorter score will leave over, and warns of other old files that would pass for new ones.
 * `isNew` says whether any job of this run wrote a file.
 */
export async function findStaleFiles(
  job: EngravingJob,
  files: readonly StagedFile[],
  reads: readonly string[],
  isNew: (file: string) => boolean,
): Promise<{ leftoverPages: string[]; warnings: Diagnostic[] }> {
  const isStale = async (file: string): Promise<boolean> => {
    if (isNew(file) || !isFile(file)) return false;
    const name = identity(file.slice(0, -extname(file).length));
    const bookOfPage = name.replace(/-(page)?\d+$/, '');
    const isOurBook = files.some(({ book }) => identity(book) === bookOfPage);
    const others = (await job.projectOutputs()).filter(({ input }) => !reads.includes(input));
    const otherBooks = others.map(({ book }) => identity(book));
    const mayBeAnothers = otherBooks.includes(name) || (!isOurBook && otherBooks.includes(bookOfPage));
    // Another job may have written it meanwhile.
    return !mayBeAnothers && !isNew(file);
  };

  const onePagePerBook = new Map(files.map((file) => [file.book + extname(file.to), file]));
  const leftoverPages = [];
  for (const { book, from, to, firstPage } of onePagePerBook.values()) {
    for (const page of pagesOf(book, extname(to), firstPage)) {
      if ((await isStale(page)) && haveSameMaker(page, from)) leftoverPages.push(page);
    }
  }

  const formats = job.runs.flatMap((options) => valuesOf(options, 'formats').flatMap((value) => value.split(',')));
  const types = [...(formats.length > 0 ? formats : ['pdf']), 'midi', 'mid'].map((format) => `.${format}`);
  const warnings: Diagnostic[] = [];
  for (const book of new Set([join(job.outputDir, job.output), ...files.map((file) => file.book)])) {
    for (const type of types.filter((each) => !onePagePerBook.has(book + each))) {
      const [old = book + type] = pagesOf(book, type, 1);
      if (!(await isStale(old)) || (type.startsWith('.mid') && !isMarked(old))) continue;
      const onlyMidi = files.length > 0 && files.every(({ to }) => /\.midi?$/.test(to)) && !type.startsWith('.mid');
      warnings.push({
        severity: 'warning',
        file: resolve(job.dir, job.input),
        message: `${shown(old)} is from an earlier build: this score ${onlyMidi ? 'now makes only MIDI' : 'no longer writes it'}`,
        hint: onlyMidi
          ? 'For pages, add \\layout { } beside \\midi { }. Or delete the old file.'
          : 'Delete the old file.',
      });
    }
  }
  for (const old of await formerBooks(job, types, reads, isNew)) {
    const message = `${shown(old)} is from an earlier build: no score writes it now`;
    warnings.push({ severity: 'warning', file: resolve(job.dir, job.input), message, hint: 'Delete the old file.' });
  }
  return { leftoverPages, warnings };
}

/** LilyPond's files under the job's name with a number or a suffix, which no other name accounts for. */
async function formerBooks(
  job: EngravingJob,
  types: string[],
  reads: readonly string[],
  isNew: (file: string) => boolean,
): Promise<string[]> {
  const book = join(job.outputDir, job.output);
  const start = `${basename(book)}-`;
  // An option of the rules may give any name, and so may another project in a shared folder.
  const suffix = job.hasUsersOptions || !hasOwnFolder(job) ? /^\d\d?$/ : /^(?!part-|pacON)./;
  const candidates = entriesOf(dirname(book))
    .filter(({ name }) => name.startsWith(start) && types.includes(extname(name)) && !BEFORE_PAGE[extname(name)])
    .filter(({ name }) => suffix.test(stem(name).slice(start.length)) && !VARIANT.exec(stem(name))?.[0])
    .filter(({ name }) => !VARIANT.exec(`-${stem(name).slice(start.length).split('-')[0]}`)?.[0])
    .map(({ name }) => join(dirname(book), name))
    .filter((file) => !isNew(file));
  const outputs = candidates.length > 0 ? await job.projectOutputs() : [];
  const longer = outputs.filter(
    (each) => each.book.length > book.length && (each.isNamed || !reads.includes(each.input)),
  );
  const isAnothers = (file: string): boolean =>
    longer.some((each) =>
      [`${each.book}-`, `${each.book}.`].some((theirs) => identity(file).startsWith(identity(theirs))),
    );
  return candidates.filter((file) => !isAnothers(file) && !isNew(file) && isMarked(file));
}

/** The files that a book's pages would be. Only an unbroken row counts: song-2019.svg is no page. */
function pagesOf(book: string, type: string, firstPage: number): string[] {
  const before = BEFORE_PAGE[type];
  if (!before) return [];
  const pages = new Set([book + type].filter(isFile));
  for (const start of [1, firstPage]) {
    for (let number = start; isFile(book + before + number + type); number++) pages.add(book + before + number + type);
  }
  return [...pages];
}

// Gathers the pages that go into a book, from the engravings' results and the user's PDFs.

import { basename } from 'node:path';
import { type EngravingJob, labelOf } from '../../core/plan/job.js';
import type { Result } from '../../core/run/result.js';
import { type Events, entryOf, type StagedFile } from '../../lilypond/index.js';
import { shown, stem } from '../../system/disk/paths.js';
import { UserError } from '../../system/wording/errors.js';
import { type Document, readDocument } from './binding/index.js';
import type { OwnBookmark, PageNeeds } from './book-facts.js';
import { bookFactsOf } from './book-facts.js';
import type { Insert } from './book-job.js';
import { type Titles, titlesOf } from './titles.js';

/** Pages, and the user's file that they come from. */
export interface Source {
  document: Document;
  file: string;
  /** Absent for a PDF. */
  lyBook?: LyBook;
}

export interface LyBook {
  /** The \books of a score share this object. A reprise of the score has another. */
  occurrence: { job: EngravingJob };
  number: number;
  needs: PageNeeds;
}

/** One entry of the contents: a score, or one of its several `\book`s. */
export interface Entry extends Source, Titles {
  lyBook: LyBook;
  bookmarks: OwnBookmark[];
}

/** Each \book's own pages, without its MIDI or its separate systems. */
export const pageFilesAmong = (files: readonly StagedFile[]): StagedFile[] =>
  files.filter(({ to, basePath }) => to === `${basePath}.ps` || to === `${basePath}.pdf`);

/** An engraving's entries. One that a target named must have some. */
export async function bookEntriesOf({ job, aside }: Result): Promise<Entry[]> {
  const engraving = job as EngravingJob;
  const { file } = entryOf(engraving);
  const occurrence = { job: engraving };
  const entries = [];
  for (const { from, basePath, lyBookNumber: number } of pageFilesAmong(aside?.files ?? [])) {
    const facts = bookFactsOf(aside?.events as Events);
    const origin = { fileName: fileNameOf(engraving, basePath), edition: job.edition ?? '', path: shown(file) };
    entries.push({
      document: await readDocument(from),
      file,
      lyBook: { occurrence, number, needs: facts.pageNeedsOf(number) },
      bookmarks: facts.bookmarksOf(number),
      ...titlesOf(facts.headersOf(number), facts.headingOf(number), origin),
    });
  }
  if (entries.length > 0 || engraving.isOptional) return entries;
  throw new UserError(
    `${labelOf(job)} makes no pages, so it cannot be in the book.`,
    'Leave it out of the targets. If it has only a \\midi block, add \\layout { } beside that.',
  );
}

/** The score's file name with its \book's suffix, or the name that the \book gave itself. */
function fileNameOf({ input, output }: EngravingJob, basePath: string): string {
  const name = basename(basePath);
  return name.startsWith(basename(output)) ? stem(input) + name.slice(basename(output).length) : name;
}

export async function sourcesOf(inserts: readonly Insert[], results: ReadonlyMap<string, Result>): Promise<Source[]> {
  const sources: Source[] = [];
  for (const insert of inserts) {
    if ('pdf' in insert) sources.push({ document: await readDocument(insert.pdf), file: insert.pdf });
    else sources.push(...(await bookEntriesOf(results.get(insert.engraving) as Result)));
  }
  return sources;
}

import { resolve } from 'node:path';
import { labelOf } from '../../core/plan/job.js';
import { assertRoom } from '../../core/publish/disk-problems.js';
import { moveAll } from '../../core/publish/publish.js';
import { bothWrite } from '../../core/run/finish-engraving.js';
import { failure, type Result, resultOf, skipped } from '../../core/run/result.js';
import type { Shared } from '../../core/run/run-engraving.js';
import type { Events } from '../../lilypond/index.js';
import { type Diagnostic, tolerates } from '../../system/diagnostics.js';
import { identity, isFile, shown } from '../../system/disk/paths.js';
import { type Scratch, withScratch } from '../../system/disk/scratch.js';
import { count, problemOf, some, UserError } from '../../system/wording/errors.js';
import { progress } from '../../system/wording/notices.js';
import { bind } from './binding/index.js';
import { bookFactsOf } from './book-facts.js';
import type { BookJob } from './book-job.js';
import { pdfOf } from './book-job.js';
import { engraveMatter } from './engrave-matter.js';
import { type Contents, Layout, type PlacedPart } from './layout.js';
import { pageCountOf } from './pagination.js';
import { withRedrawnParts } from './redraw.js';
import { bookEntriesOf, pageFilesAmong, sourcesOf } from './sources.js';
import { withDistinctTitles } from './titles.js';

const MEGABYTE = 2 ** 20;

/** Binds a book from the results of its engravings, by their ids. The old book is replaced only if all went well. */
export async function runBook(
  job: BookJob,
  engravings: ReadonlyMap<string, Result>,
  shared: Shared,
  abort: AbortSignal,
): Promise<Result> {
  const pdfs = [...job.front, ...job.back].flatMap((insert) => ('pdf' in insert ? insert.pdf : []));
  const reads = { files: pdfs, areAll: true };
  const results = [...engravings.values()];
  const failed = results.filter(({ status }) => status === 'failed').map((result) => labelOf(result.job));
  if (failed.length > 0) return { ...notBound(job, { message: `${some(failed)} failed` }), reads };
  if (results.some(({ status }) => status === 'skipped')) return skipped(job);

  return withScratch(async (scratch) => {
    try {
      return { ...(await bindAndPublish(job, engravings, shared, scratch, abort)), reads };
    } catch (error) {
      if (!(error instanceof UserError)) throw error;
      assertRoom(scratch.staging, MEGABYTE);
      return { ...notBound(job, problemOf(error)), reads };
    }
  });
}

function notBound(job: BookJob, cause: Omit<Diagnostic, 'severity'>): Result {
  const summary = isFile(pdfOf(job)) ? `and the old ${shown(pdfOf(job))} stays` : undefined;
  return { ...failure(job, { ...cause, message: `the book is not bound: ${cause.message}` }), summary };
}

async function bindAndPublish(
  job: BookJob,
  engravings: ReadonlyMap<string, Result>,
  shared: Shared,
  scratch: Scratch,
  abort: AbortSignal,
): Promise<Result> {
  const scores = job.scores.flatMap((id) => engravings.get(id) ?? []);
  const contents = await contentsOf(job, scores, engravings);
  const layout = new Layout(job, contents);
  progress(job.id, 'contents');
  const matter = await engraveMatter(layout.matter, job, { engraver: shared.engraver, scratch }, abort);

  const parts = layout.partsWith(matter);
  const pageCount = pageCountOf(parts.map(({ document }) => document)) + parts.filter(followsBlank).length;
  const events = scores.find(({ aside }) => pageFilesAmong(aside?.files ?? []).length > 0)?.aside?.events;
  const binding = {
    title: job.title,
    bookmarks: layout.bookmarksWith(matter),
    ghostscript: bookFactsOf(events as Events).ghostscript(),
    scratch,
    onProgress: (pagesDone: number) => progress(job.id, `page ${pagesDone} of ${pageCount}`),
  };
  const bound = await withRedrawnParts(parts, { shared, bookId: job.id }, abort, (redrawn) =>
    shared.withIdleCores(parts.length, (coreCount) => bind({ ...binding, parts: redrawn, coreCount }, abort)),
  );
  abort.throwIfAborted();
  if ('cause' in bound) {
    assertRoom(scratch.staging, MEGABYTE);
    const file = bound.part === undefined ? undefined : parts[bound.part]?.file;
    return notBound(job, { file, message: bound.cause, hint: bound.hint });
  }

  const warnings = [
    ...job.warnings,
    ...[...new Set(scores)].flatMap(warnIfLeftOut),
    ...matter.warnings,
    ...bound.pagesWithoutRoom.map((page) => warnOfMissingNumber(page, parts)),
  ];
  const diagnostics = warnings.filter((each) => !tolerates(job, each));
  if (shared.flags.strict && diagnostics.length > 0) {
    const summary = 'on a warning, under --strict';
    return { ...resultOf(job, { status: 'failed', salvaged: [] }), diagnostics, summary };
  }

  const to = pdfOf(job);
  const writer = shared.writers.get(identity(to));
  if (writer && writer.id !== job.id) return failure(job, bothWrite(writer, job, to));
  const outputs = moveAll([{ from: bound.pdf, to }]);
  shared.writers.set(identity(to), job);
  const summary = `${count(contents.entries.length, 'score')}, ${count(pageCount, 'page')}${pagelessNote(scores)}`;
  const closingPageCount = pageCountOf(contents.back.map(({ document }) => document));
  return { ...resultOf(job, { status: 'ok', outputs }), diagnostics, summary, closingPageCount };
}

const followsBlank = (part: PlacedPart): boolean => part.followsBlank;

function warnOfMissingNumber(page: number, parts: readonly PlacedPart[]): Diagnostic {
  return {
    severity: 'warning',
    file: parts.findLast((part) => part.page <= page)?.file,
    message: `page ${page} of the book has no number, since there is no room for one`,
    hint: 'Give the score a bottom-margin of 13\\mm or more.',
  };
}

/** A file that was left out with an error may be a score after all, and nobody would miss it in a thick book. */
function warnIfLeftOut(result: Result): Diagnostic[] {
  if (result.status !== 'left-out' || !result.error) return [];
  const { job, error } = result;
  return [
    {
      severity: 'warning',
      file: error.file ?? resolve(job.dir, job.target),
      line: error.line,
      message: `${labelOf(job)} is not in the book, since it seems to be a piece of another score: ${error.message}`,
      hint: 'If it is a score, correct that. If it is only for including, name it *.ily.',
    },
  ];
}

async function contentsOf(
  job: BookJob,
  scores: readonly Result[],
  engravings: ReadonlyMap<string, Result>,
): Promise<Contents> {
  const entries = [];
  for (const score of scores) entries.push(...(await bookEntriesOf(score)));
  if (entries.length === 0) throw new UserError('no score makes any pages.', 'Name a score that has a \\layout.');
  return {
    front: await sourcesOf(job.front, engravings),
    entries: withDistinctTitles(entries),
    back: await sourcesOf(job.back, engravings),
  };
}

/** Names the files that mkly found by itself, and that write only MIDI. */
function pagelessNote(scores: readonly Result[]): string {
  const pageless = scores.filter(({ aside }) => aside && pageFilesAmong(aside.files).length === 0);
  const labels = pageless.map(({ job }) => labelOf(job));
  return labels.length > 0 ? `; without ${some(labels, 5)}, which made no pages` : '';
}

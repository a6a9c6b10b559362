// Engraves again those scores whose pages depend on their places in the book.
import { labelOf } from '../../core/plan/job.js';
import { removeFilesAside } from '../../core/publish/aside.js';
import { runEngraving, type Shared } from '../../core/run/run-engraving.js';
import { isError } from '../../system/diagnostics.js';
import { mapConcurrently } from '../../system/processes/concurrency.js';
import { UserError } from '../../system/wording/errors.js';
import { type Document, readDocument } from './binding/index.js';
import { atPages } from './for-binding.js';
import type { PlacedPart } from './layout.js';
import { sideOf } from './pagination.js';
import { type LyBook, pageFilesAmong } from './sources.js';

type EngravedPart = PlacedPart & { lyBook: LyBook };

function needsRedrawing(part: PlacedPart): part is EngravedPart {
  const { showsNumbers = false, marginSides = [] } = part.lyBook?.needs ?? {};
  return showsNumbers || marginSides.some((side) => side !== sideOf(part.page));
}

/** Calls `use` with the parts, whose page references and margins are then right. Their files last until it ends. */
export async function withRedrawnParts<Answer>(
  parts: readonly PlacedPart[],
  { shared, bookId }: { shared: Shared; bookId: string },
  abort: AbortSignal,
  use: (parts: PlacedPart[]) => Promise<Answer>,
): Promise<Answer> {
  const stale = parts.filter(needsRedrawing);
  const redrawings = [...new Set(stale.map(({ lyBook }) => lyBook.occurrence))].map((occurrence) => {
    const own = stale.filter(({ lyBook }) => lyBook.occurrence === occurrence);
    const job = atPages(
      occurrence.job,
      own.map(({ lyBook, page }) => [lyBook.number, page]),
    );
    // Another book may have the score at the same page.
    return { own, job: { ...job, id: job.id + bookId } };
  });
  const documents = new Map<PlacedPart, Document>();

  async function redraw({ own, job }: (typeof redrawings)[number]): Promise<void> {
    const { aside, diagnostics } = await runEngraving(job, shared, abort);
    for (const part of own) {
      const file = pageFilesAmong(aside?.files ?? []).find(({ lyBookNumber }) => lyBookNumber === part.lyBook.number);
      const document = file && (await readDocument(file.from));
      if (document?.pageCount !== part.document.pageCount) {
        const cause = diagnostics.find(isError)?.message ?? 'it got another number of pages';
        throw new UserError(`${labelOf(job)} could not be engraved again for page ${part.page}: ${cause}`);
      }
      documents.set(part, document);
    }
  }

  try {
    await shared.withIdleCores(redrawings.length - 1, (coreCount) => mapConcurrently(redrawings, coreCount, redraw));
    return await use(parts.map((part) => ({ ...part, document: documents.get(part) ?? part.document })));
  } finally {
    for (const { job } of redrawings) removeFilesAside(job.id);
  }
}

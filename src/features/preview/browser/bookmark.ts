import type { Pages } from '../protocol.js';
import type { Layout, ViewPosition } from './stack.js';

/** Where a view is, and in what. */
export interface Bookmark extends Pick<Pages, 'score' | 'excerpt' | 'editNumber'> {
  pdfIndex: number;
  position: ViewPosition;
}

/** What a tab keeps across a reload. */
export interface Memory {
  layout: Layout;
  bookmark?: Bookmark;
}

const TOP: ViewPosition = { page: 0, down: 0, across: 0.5 };

/** Where new pages open, given where the view was and the PDF that the user asked for, if any. */
export function startIn(
  pages: Pages,
  old: Bookmark | undefined,
  wantedIndex?: number,
): { pdfIndex: number; position: ViewPosition; keepsPosition: boolean; followsChange: boolean } {
  const isSameScore = old !== undefined && [pages.score, pages.formerScore].includes(old.score);
  const pdfIndex = wantedIndex ?? (isSameScore && old.pdfIndex < pages.pdfs.length ? old.pdfIndex : 0);
  const keepsPosition = isSameScore && old.pdfIndex === pdfIndex && old.excerpt === pages.excerpt;
  const followsChange = wantedIndex === undefined && old?.editNumber !== pages.editNumber;
  return { pdfIndex, position: keepsPosition ? old.position : TOP, keepsPosition, followsChange };
}

// The path is new at each start of mkly, as are the numbers of the edits.
const KEY = location.pathname;

export function remember(memory: Memory): void {
  try {
    sessionStorage.setItem(KEY, JSON.stringify(memory));
  } catch {
    // A browser that blocks storage only forgets the place.
  }
}

export function recall(): Memory | undefined {
  try {
    return JSON.parse(sessionStorage.getItem(KEY) ?? 'null') ?? undefined;
  } catch {
    return undefined;
  }
}

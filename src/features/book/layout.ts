// Puts a book in order: the front, the contents, the scores, the index and the back.

import { posix } from 'node:path';
import { slashed } from '../../system/disk/paths.js';
import type { Bookmark, Document, Part } from './binding/index.js';
import type { BookJob } from './book-job.js';
import { bookmarksFor } from './bookmarks.js';
import type { EngravedMatter } from './engrave-matter.js';
import { haveOwnFolders, type Matter, sectionNames } from './matter/index.js';
import { commonestPaper, type Placement, pageCountOf, paginate, type Side } from './pagination.js';
import type { Entry, Source } from './sources.js';

const MOST_TITLES_WITHOUT_INDEX = 20;

export interface Contents {
  front: Source[];
  entries: Entry[];
  back: Source[];
}

/** A part at its place in the book. mkly's own pages have no `file`. */
export type PlacedPart = Part & Placement & Partial<Source>;

type UnplacedPart = Omit<PlacedPart, keyof Placement> & { side?: Side };

export class Layout {
  readonly #sections: string[];

  constructor(
    private readonly job: BookJob,
    private readonly contents: Contents,
  ) {
    const files = contents.entries.map(({ file }) => slashed(file));
    const hasSections = job.hasSections ?? !haveOwnFolders(files);
    this.#sections = hasSections ? sectionNames(files.map((file) => posix.dirname(file))) : [];
  }

  /** What the title page, the contents and the index are to say. */
  get matter(): Matter {
    const { title, subtitle, language, hasContents, hasIndex } = this.job;
    const { front, entries } = this.contents;
    // Only LilyPond knows how long the contents are, and a blank page depends on whether that is odd.
    const afterEven = this.#pagesOfEntries(0);
    const afterOdd = this.#pagesOfEntries(1);
    const rows = entries.map((entry, index) => ({
      ...entry,
      section: this.#sections[index] ?? '',
      page: { afterEvenContents: afterEven[index] ?? 0, afterOddContents: (afterOdd[index] ?? 0) - 1 },
    }));
    const indexed = rows.flatMap(({ indexTitles, page }) => indexTitles.map((each) => ({ title: each, page })));
    return {
      ...commonestPaper(entries.map(({ document }) => document)),
      title: front.length > 0 ? undefined : title,
      subtitle,
      language,
      contents: hasContents ? rows : undefined,
      index: (hasIndex ?? indexed.length > MOST_TITLES_WITHOUT_INDEX) ? indexed : undefined,
    };
  }

  partsWith({ title, contents, index }: EngravedMatter): PlacedPart[] {
    const { front, entries, back } = this.contents;
    const unnumbered = { isNumbered: false, linksToBook: false };
    const list = (document?: Document, side?: Side): UnplacedPart[] =>
      document ? [{ document, side, isNumbered: true, linksToBook: true }] : [];
    // The back ends on a left-hand page, which is the outside of the last sheet.
    const sideOfBack: Side = pageCountOf(back.map(({ document }) => document)) % 2 === 1 ? 'left' : 'right';
    const parts: UnplacedPart[] = [
      ...(title ? [{ document: title }] : front).map((source) => ({ ...source, ...unnumbered })),
      ...list(contents, 'right'),
      ...entries.map((entry) => ({ ...entry, side: this.#sideOf(entry), isNumbered: true, linksToBook: false })),
      ...list(index),
      ...back.map((source, number) => ({ ...source, ...unnumbered, side: number === 0 ? sideOfBack : undefined })),
    ];
    const blocks = parts.map(({ document, side }) => ({ pageCount: document.pageCount, side }));
    const placements = paginate(blocks, 0);
    return parts.map((part, number) => ({ ...part, ...(placements[number] as Placement) }));
  }

  bookmarksWith({ contents, index }: EngravedMatter): Bookmark[] {
    const { language } = this.job;
    const pages = this.#pagesOfEntries(contents?.pageCount ?? 0);
    const entries = this.contents.entries.map((entry, number) => ({
      ...entry,
      section: this.#sections[number] ?? '',
      page: pages[number] ?? 0,
    }));
    const last = entries.at(-1);
    return [
      ...(contents ? [{ title: language.contents, page: this.#pagesBeforeContents + 1, children: [] }] : []),
      ...bookmarksFor(entries),
      ...(index && last ? [{ title: language.index, page: last.page + last.document.pageCount, children: [] }] : []),
    ];
  }

  /** Without a front, there is the title page. The contents start on a right-hand page. */
  get #pagesBeforeContents(): number {
    const pageCount = pageCountOf(this.contents.front.map(({ document }) => document)) || 1;
    return this.job.hasContents ? pageCount + (pageCount % 2) : pageCount;
  }

  #pagesOfEntries(contentsPageCount: number): number[] {
    const blocks = this.contents.entries.map((entry) => ({ ...entry.document, side: this.#sideOf(entry) }));
    return paginate(blocks, this.#pagesBeforeContents + contentsPageCount).map(({ page }) => page);
  }

  #sideOf({ document: { pageCount }, lyBook }: Entry): Side | undefined {
    if (pageCount > 1 && lyBook.needs.side) return lyBook.needs.side;
    return pageCount === 2 && this.job.keepsPagesFacing ? 'left' : undefined;
  }
}

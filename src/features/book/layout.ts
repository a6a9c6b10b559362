// Puts a book in order: the front, the contents, the scores, the index and the back.

import { posix } from 'node:path';
import { slashed } from '../../system/disk/paths.js';
import type { Bookmark, Document, Part } from './binding/index.js';
import type { BookJob } from './book-job.js';
import { bookmarksFor } from './bookmarks.js';
import type { EngravedMatter } from './engrave-matter.js';
import { haveOwnFolders, type Matter, sectionNames } from './matter/index.js';
import { commonestPaper, type Placement, pageCountOf, paginate } from './pagination.js';
import type { Entry, Source } from './sources.js';

const MOST_TITLES_WITHOUT_INDEX = 20;

export interface Contents {
  front: Source[];
  entries: Entry[];
  back: Source[];
}

/** A part, and the user's file that it comes from. mkly's own pages have none. */
export type NamedPart = Part & { file?: string };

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
    const afterEven = this.#placements(0);
    const afterOdd = this.#placements(1);
    const rows = entries.map((entry, index) => ({
      ...entry,
      section: this.#sections[index] ?? '',
      page: { afterEvenContents: afterEven[index]?.page ?? 0, afterOddContents: (afterOdd[index]?.page ?? 0) - 1 },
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

  partsWith({ title, contents, index }: EngravedMatter): NamedPart[] {
    const { front, entries, back } = this.contents;
    const plain = { isNumbered: false, followsBlank: false, linksToBook: false };
    const unnumbered = ({ document, file }: Source): NamedPart => ({ ...plain, document, file });
    const list = (document?: Document): NamedPart[] =>
      document ? [{ ...plain, document, isNumbered: true, linksToBook: true }] : [];
    const placements = this.#placements(contents?.pageCount ?? 0);
    return [
      ...(title ? [{ ...plain, document: title }] : front.map(unnumbered)),
      ...list(contents),
      ...entries.map((entry, number) => ({ ...unnumbered(entry), isNumbered: true, ...placements[number] })),
      ...list(index),
      ...back.map(unnumbered),
    ];
  }

  bookmarksWith({ contents, index }: EngravedMatter): Bookmark[] {
    const placements = this.#placements(contents?.pageCount ?? 0);
    const entries = this.contents.entries.map((entry, number) => ({
      ...entry,
      section: this.#sections[number] ?? '',
      page: placements[number]?.page ?? 0,
    }));
    const last = entries.at(-1);
    return [
      ...(contents ? [{ title: this.job.language.contents, page: this.#frontPageCount + 1, children: [] }] : []),
      ...bookmarksFor(entries),
      ...(index && last
        ? [{ title: this.job.language.index, page: last.page + last.document.pageCount, children: [] }]
        : []),
    ];
  }

  /** Without a front, there is the title page. */
  get #frontPageCount(): number {
    return pageCountOf(this.contents.front.map(({ document }) => document)) || 1;
  }

  #placements(contentsPageCount: number): Placement[] {
    const pageCounts = this.contents.entries.map(({ document }) => document.pageCount);
    return paginate(pageCounts, this.#frontPageCount + contentsPageCount, this.job.keepsPagesFacing);
  }
}

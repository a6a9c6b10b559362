import type { Language } from '../languages.js';

/**
 * A score's page is the number of pages of the contents plus one of these, since a blank page may be needed before a
 * score of two pages.
 */
export interface PageOffsets {
  afterEvenContents: number;
  afterOddContents: number;
}

export interface Entry {
  title: string;
  /** May be empty. */
  composer: string;
  /** May be empty. Consecutive entries with one section share a heading. */
  section: string;
  page: PageOffsets;
}

export type IndexEntry = Pick<Entry, 'title' | 'page'>;

/** A part that is absent gets no pages. */
export interface Matter {
  /** In PostScript points, as is the height. */
  width: number;
  height: number;
  title?: string;
  /** Its lines. */
  subtitle?: string[];
  /** English, if it is absent. */
  language?: Language;
  contents?: Entry[];
  /** In any order. */
  index?: IndexEntry[];
}

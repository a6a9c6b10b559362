import type { Scratch } from '../../../system/disk/scratch.js';

/** LilyPond's own PostScript, or any PDF. */
export interface Document {
  file: string;
  pageCount: number;
  /** The size of the first page as it is shown, in points. */
  width: number;
  height: number;
}

export interface Part {
  document: Document;
  isNumbered: boolean;
  /** An empty, unnumbered page of its size comes first. */
  followsBlank: boolean;
  /** Its page links are already the book's page numbers, as in the contents and the index. */
  linksToBook: boolean;
}

export interface Bookmark {
  title: string;
  /** A page of the book, from 1. */
  page: number;
  children: Bookmark[];
}

export interface Binding {
  title: string;
  parts: Part[];
  bookmarks: Bookmark[];
  ghostscript: { program: string; env: Record<string, string> };
  scratch: Scratch;
  /** How many Ghostscripts may run at once. */
  coreCount?: number;
  onProgress?(pagesDone: number): void;
}

export interface Bound {
  pdf: string;
  /** The pages that got no number, since it would have touched something wherever it stood. */
  pagesWithoutRoom: number[];
}

/** The start of a number's baseline, in points from the page's bottom left corner. */
export interface Spot {
  x: number;
  y: number;
}

/** `part` is the index of the part that failed, if one did. `cause` is one plain line. */
export interface Failure {
  part?: number;
  cause: string;
  hint?: string;
}

/** A link in a PDF. Pages are counted from 1. */
export interface Link {
  from: number;
  /** A page, or the bytes of a web address. */
  to: number | Uint8Array;
  /** Left, bottom, right and top, in points from the page's bottom left corner. */
  area: number[];
}

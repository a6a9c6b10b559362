import type { PDFPageProxy } from 'pdfjs-dist';
import type { PagePoint } from '../../../music/index.js';
import type { Cursor, Pages } from '../protocol.js';

/** In fractions of the page, from its top left. */
export interface Box {
  left: number;
  top: number;
  width: number;
  height: number;
}

/** Something on a page that LilyPond has linked to its source. */
export interface Note extends Cursor {
  box: Box;
}

/** A link to another page of the PDF, as in a table of contents. */
export interface PageLink {
  destination: string | unknown[];
  box: Box;
}

export const centreOf = (page: number, { left, top, width, height }: Box): PagePoint => ({
  page,
  x: left + width / 2,
  y: top + height / 2,
});

export async function linksOn(page: PDFPageProxy): Promise<{ notes: Note[]; pageLinks: PageLink[] }> {
  const viewport = page.getViewport({ scale: 1 });
  const annotations: { unsafeUrl?: string; dest?: string | unknown[]; rect: number[] }[] = await page.getAnnotations();
  const notes: Note[] = [];
  const pageLinks: PageLink[] = [];
  for (const { unsafeUrl = '', dest, rect } of annotations) {
    const [x1, y1, x2, y2] = viewport.convertToViewportRectangle(rect);
    const box = {
      left: Math.min(x1, x2) / viewport.width,
      top: Math.min(y1, y2) / viewport.height,
      width: Math.abs(x2 - x1) / viewport.width,
      height: Math.abs(y2 - y1) / viewport.height,
    };
    const at = cursorOf(unsafeUrl);
    if (at) notes.push({ ...at, box });
    else if (dest) pageLinks.push({ destination: dest, box });
  }
  return { notes, pageLinks };
}

function cursorOf(link: string): Cursor | undefined {
  const [, path, line, char, column] = /^textedit:\/\/(.*):(\d+):(\d+):(\d+)$/.exec(link) ?? [];
  return path ? { file: fileOf(path), line: Number(line), char: Number(char), column: Number(column) } : undefined;
}

/** Decodes a link's path as mkly spells it: without `.` and `..`, and with no slash before a drive letter. */
function fileOf(encoded: string): string {
  const path = new URLSearchParams(`a=${encoded.replace(/[+&]/g, encodeURIComponent)}`).get('a') ?? '';
  const parts: string[] = [];
  for (const part of path.replace(/^\/(?=\w:)/, '').split(/^\/?\w:/.test(path) ? /[\\/]/ : '/')) {
    if (part === '..') parts.pop();
    else if (part !== '.') parts.push(part);
  }
  return parts.join('/');
}

/** A note that the last save changed, and the index of its page. */
export interface Change {
  page: number;
  note: Note;
}

type Words = Pages['changed'];

export const isWrittenIn = (words: Words, { file, line, char }: Cursor): boolean =>
  words.some(
    (word) => word.line === line && word.file === file && char >= word.from && char < word.from + word.text.length,
  );

/** The first note of the changed words. If they print nothing, as a bar check does, it is the nearest on their line. */
function nearestOf<At extends Cursor>(notes: At[], words: Words): At | undefined {
  const distanceOf = (at: Cursor): number => {
    const word = words.find(({ file, line }) => line === at.line && file === at.file);
    return word ? Math.abs(word.from - at.char) : Infinity;
  };
  const exact = notes
    .filter((at) => isWrittenIn(words, at))
    .sort((one, other) => one.line - other.line || one.char - other.char);
  const near = notes
    .filter((at) => distanceOf(at) < Infinity)
    .sort((one, other) => distanceOf(one) - distanceOf(other));
  return exact[0] ?? near[0];
}

/** Finds a changed note, on the page `present` if there is one. `links` are the link addresses in the PDF's raw bytes. */
export async function findChange(
  { pages, links }: { pages: PDFPageProxy[]; links: string[] },
  words: Words,
  present: number,
): Promise<Change | undefined> {
  // Searching every page of a long score takes seconds. The links are in page order, so they suggest where to begin.
  const lines = new Set(words.map(({ line }) => String(line)));
  const candidates = links.flatMap((link, index) => {
    const at = lines.has(link.split(':').at(-3) ?? '') && cursorOf(link);
    return at ? { ...at, page: (index / links.length) * pages.length } : [];
  });
  const likely = nearestOf(candidates, words);
  if (words.length === 0 || (links.length > 0 && !likely)) return undefined;
  const distanceOf = (page: number): number => (page === present ? -1 : Math.abs(page - (likely?.page ?? present)));
  for (const [page, proxy] of [...pages.entries()].sort(([one], [other]) => distanceOf(one) - distanceOf(other))) {
    const note = nearestOf((await linksOn(proxy)).notes, words);
    if (note && (!likely || isWrittenIn(words, note) || note.char === likely.char)) return { page, note };
  }
  return undefined;
}

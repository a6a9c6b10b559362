import type { PDFPageProxy } from 'pdfjs-dist';
import type { Cursor, Pages } from '../protocol.js';

/** Something on a page that LilyPond has linked to its source. Its box is in parts of the page, from the top left. */
export interface Note extends Cursor {
  box: { left: number; top: number; width: number; height: number };
}

export async function notesOn(page: PDFPageProxy): Promise<Note[]> {
  const viewport = page.getViewport({ scale: 1 });
  const annotations: { unsafeUrl?: string; rect: number[] }[] = await page.getAnnotations();
  return annotations.flatMap(({ unsafeUrl = '', rect }) => {
    const [, path, line, char, column] = /^textedit:\/\/(.*):(\d+):(\d+):(\d+)$/.exec(unsafeUrl) ?? [];
    if (!path) return [];
    const [x1, y1, x2, y2] = viewport.convertToViewportRectangle(rect);
    const box = {
      left: Math.min(x1, x2) / viewport.width,
      top: Math.min(y1, y2) / viewport.height,
      width: Math.abs(x2 - x1) / viewport.width,
      height: Math.abs(y2 - y1) / viewport.height,
    };
    return { file: fileOf(path), line: Number(line), char: Number(char), column: Number(column), box };
  });
}

/** As mkly names it: without dots for folders, and with no slash before a drive letter. */
function fileOf(encoded: string): string {
  const path = new URLSearchParams(`a=${encoded.replace(/[+&]/g, encodeURIComponent)}`).get('a') ?? '';
  const parts: string[] = [];
  for (const part of path.replace(/^\/(?=\w:)/, '').split(/^\/?\w:/.test(path) ? /[\\/]/ : '/')) {
    if (part === '..') parts.pop();
    else if (part !== '.') parts.push(part);
  }
  return parts.join('/');
}

type Words = Pages['changed'];

export const isWrittenIn = (words: Words, { file, line, char }: Cursor): boolean =>
  words.some(
    (word) => word.line === line && word.file === file && char >= word.from && char < word.from + word.text.length,
  );

/**
 * The first note of the changed words, on the page nearest to `start` that has one. If they print nothing themselves,
 * as a bar check or an override, it is the nearest note on their line.
 */
export async function findChange(
  pages: PDFPageProxy[],
  words: Words,
  start: number,
): Promise<{ page: number; note: Note } | undefined> {
  const order = [...pages.entries()].sort(([one], [other]) => Math.abs(one - start) - Math.abs(other - start));
  let nearest: { page: number; note: Note; distance: number } | undefined;
  for (const [page, proxy] of words.length > 0 ? order : []) {
    for (const note of (await notesOn(proxy)).sort((one, other) => one.line - other.line || one.char - other.char)) {
      if (isWrittenIn(words, note)) return { page, note };
      const word = words.find(({ file, line }) => line === note.line && file === note.file);
      const distance = word ? Math.abs(word.from - note.char) : Infinity;
      if (distance < (nearest?.distance ?? Infinity)) nearest = { page, note, distance };
    }
  }
  return nearest;
}

import { GlobalWorkerOptions, getDocument, type PDFPageProxy, PDFWorker } from 'pdfjs-dist/legacy/build/pdf.mjs';
import type { Book, Pages } from '../protocol.js';
import { type Change, findChange, type PageLink } from './notes.js';

GlobalWorkerOptions.workerSrc = 'worker.js';
const worker = new PDFWorker();

/** An open book. */
export interface Pdf {
  book: Book;
  /** Which of the score's books it is. */
  index: number;
  pages: PDFPageProxy[];
  /** The addresses of its links to the sources. */
  links: string[];
  /** The index of the page that a link leads to, if the PDF has that page. */
  pageOf(destination: PageLink['destination']): Promise<number | undefined>;
  close(): Promise<void>;
}

/**
 * Opens a book and finds the last save's change, on the page `start.page` if it is there.
 * With `followsChange`, it takes another book if only that one shows the change.
 */
export async function openAtChange(
  pages: Pages,
  start: { book: number; page: number },
  followsChange: boolean,
): Promise<{ pdf: Pdf; change?: Change }> {
  const pdf = await open(pages, start.book);
  const change = await findChange(pdf, pages.changed, start.page);
  if (change || !followsChange || pages.changed.length === 0) return { pdf, change };
  for (const index of [...pages.books.keys()].filter((each) => each !== start.book)) {
    const other = await open(pages, index);
    const changeThere = await findChange(other, pages.changed, 0);
    await (changeThere ? pdf : other).close();
    if (changeThere) return { pdf: other, change: changeThere };
  }
  return { pdf };
}

async function open({ books }: Pages, index: number): Promise<Pdf> {
  const book = books[index];
  const response = book && (await fetch(book.url));
  if (!book || !response?.ok) throw new Error('mkly no longer has it');
  const data = await response.arrayBuffer();
  const links = new TextDecoder('latin1').decode(data).match(/textedit:[^)\s]*/g) ?? [];
  const task = getDocument({ data, worker, isEvalSupported: false, useWasm: false });
  const pdf = await task.promise;
  const pages = await Promise.all(Array.from({ length: pdf.numPages }, (_, number) => pdf.getPage(number + 1)));

  async function pageOf(destination: PageLink['destination']): Promise<number | undefined> {
    const [target] = (typeof destination === 'string' ? await pdf.getDestination(destination) : destination) ?? [];
    return typeof target === 'number' ? target : pdf.getPageIndex(target).catch(() => undefined);
  }
  return { book, index, pages, links, pageOf, close: () => task.destroy() };
}

import { GlobalWorkerOptions, getDocument, type PDFPageProxy, PDFWorker } from 'pdfjs-dist/legacy/build/pdf.mjs';
import type { Pages, Pdf } from '../protocol.js';
import { type Change, findChange, type PageLink } from './notes.js';

GlobalWorkerOptions.workerSrc = 'worker.js';
const worker = new PDFWorker();

/** A PDF that PDF.js has opened. */
export interface OpenPdf {
  served: Pdf;
  /** Which of the score's PDFs it is. */
  index: number;
  pages: PDFPageProxy[];
  /** The addresses of its links to the sources. */
  links: string[];
  /** The index of the page that a link leads to, if the PDF has that page. */
  pageOf(destination: PageLink['destination']): Promise<number | undefined>;
  close(): Promise<void>;
}

/**
 * Opens a PDF and finds the last save's change, on the page `start.page` if it is there.
 * With `followsChange`, it takes another PDF if only that one shows the change.
 */
export async function openAtChange(
  pages: Pages,
  start: { pdfIndex: number; page: number },
  followsChange: boolean,
): Promise<{ pdf: OpenPdf; change?: Change }> {
  const pdf = await open(pages, start.pdfIndex);
  const change = await findChange(pdf, pages.changed, start.page);
  if (change || !followsChange || pages.changed.length === 0) return { pdf, change };
  for (const index of [...pages.pdfs.keys()].filter((each) => each !== start.pdfIndex)) {
    const other = await open(pages, index);
    const changeThere = await findChange(other, pages.changed, 0);
    await (changeThere ? pdf : other).close();
    if (changeThere) return { pdf: other, change: changeThere };
  }
  return { pdf };
}

async function open({ pdfs }: Pages, index: number): Promise<OpenPdf> {
  const served = pdfs[index];
  const response = served && (await fetch(served.url));
  if (!served || !response?.ok) throw new Error('mkly no longer has it');
  const data = await response.arrayBuffer();
  const links = new TextDecoder('latin1').decode(data).match(/textedit:[^)\s]*/g) ?? [];
  const task = getDocument({ data, worker, isEvalSupported: false, useWasm: false });
  const pdf = await task.promise;
  const pages = await Promise.all(Array.from({ length: pdf.numPages }, (_, number) => pdf.getPage(number + 1)));

  async function pageOf(destination: PageLink['destination']): Promise<number | undefined> {
    const [target] = (typeof destination === 'string' ? await pdf.getDestination(destination) : destination) ?? [];
    return typeof target === 'number' ? target : pdf.getPageIndex(target).catch(() => undefined);
  }
  return { served, index, pages, links, pageOf, close: () => task.destroy() };
}

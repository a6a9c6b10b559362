import { readFile, writeFile } from 'node:fs/promises';
import type { PDFObject, PDFPageLeaf } from '@cantoo/pdf-lib';
import { Pdf } from './pdf.js';
import type { Link } from './types.js';

/** What pages need in order to look right. The rest of a catalog is bookmarks, attachments, page labels and the like. */
const KEPT_IN_CATALOG = ['/Type', '/Pages', '/Version', '/OCProperties', '/AcroForm'];

/**
 * Writes a copy of a PDF that has only its pages, and returns its links. The copy lacks them, since some Ghostscripts
 * lead them to the wrong pages of a book.
 */
export async function copyPages(file: string, copy: string): Promise<Link[]> {
  const pdf = await Pdf.parse(file, await readFile(file));
  const destinations = namedDestinations(pdf);
  const links = pdf.pages.flatMap((page) => takeLinks(pdf, page, destinations));
  // A page is cut to what a viewer shows, so that its number is not printed outside that.
  for (const page of pdf.pages) page.set(pdf.library.PDFName.of('MediaBox'), pdf.context.obj(pdf.visibleArea(page)));
  for (const key of pdf.catalog?.keys() ?? []) {
    if (!KEPT_IN_CATALOG.includes(String(key))) pdf.catalog?.delete(key);
  }
  pdf.context.trailerInfo.Info = undefined;
  await writeFile(copy, await pdf.library.PDFWriter.forContext(pdf.context, Infinity).serializeToBuffer());
  return links;
}

/** Removes a page's attachments and links. Returns the links that lead somewhere. */
function takeLinks(pdf: Pdf, page: PDFPageLeaf, destinations: Map<string, PDFObject>): Link[] {
  const links: Link[] = [];
  const from = pdf.pages.indexOf(page) + 1;
  const kept: PDFObject[] = [];
  for (const annotation of pdf.items(pdf.get(page, 'Annots'))) {
    const type = String(pdf.get(annotation, 'Subtype'));
    if (type === '/Link') {
      const to = targetOf(pdf, annotation, destinations);
      if (to) links.push({ from, to, area: asShown(pdf, page, pdf.get(annotation, 'Rect')) });
    } else if (type !== '/FileAttachment' && pdf.dictionary(annotation)) {
      kept.push(annotation);
    }
  }
  page.set(pdf.library.PDFName.of('Annots'), pdf.context.obj(kept));
  return links;
}

/** Where a rectangle is in the book. Ghostscript turns each page upright, and moves its corner to the origin. */
function asShown(pdf: Pdf, page: PDFPageLeaf, rectangle: PDFObject | undefined): number[] {
  const [x, y, pageRight, pageTop] = pdf.visibleArea(page);
  let [width, height] = [pageRight - x, pageTop - y];
  let [left, bottom, right, top] = pdf.rectangle(rectangle);
  [left, bottom, right, top] = [left - x, bottom - y, right - x, top - y];
  for (let turn = 0; turn < pdf.turns(page); turn++) {
    [left, bottom, right, top] = [bottom, width - right, top, width - left];
    [width, height] = [height, width];
  }
  return [left, bottom, right, top];
}

function targetOf(pdf: Pdf, link: PDFObject, destinations: Map<string, PDFObject>): Link['to'] | undefined {
  const action = pdf.get(link, 'A');
  if (action && String(pdf.get(action, 'S')) !== '/GoTo') return pdf.bytes(pdf.get(action, 'URI'));
  const destination = pdf.get(action, 'D') ?? pdf.get(link, 'Dest');
  return pageOf(pdf, destinations.get(nameOf(pdf, destination)) ?? destination);
}

/** The page that a destination is on, from 1, or 0 if there is none. */
function pageOf(pdf: Pdf, destination: PDFObject | undefined): number {
  const [target] = pdf.items(pdf.get(destination, 'D') ?? destination);
  // Cairo gives a page by its index. Others give the page itself.
  return (pdf.number(target) ?? pdf.pages.indexOf(pdf.dictionary(target) as PDFPageLeaf)) + 1;
}

/** Old PDFs keep these in a dictionary, and newer ones in a tree. */
function namedDestinations(pdf: Pdf): Map<string, PDFObject> {
  const entries = pdf.dictionary(pdf.get(pdf.catalog, 'Dests'))?.entries() ?? [];
  const destinations = new Map(entries.map(([name, destination]) => [nameOf(pdf, name), destination]));
  const nodes = new Set([pdf.get(pdf.get(pdf.catalog, 'Names'), 'Dests')]);
  for (const node of nodes) {
    for (const kid of pdf.items(pdf.get(node, 'Kids'))) nodes.add(kid);
    const pairs = pdf.items(pdf.get(node, 'Names'));
    for (let at = 0; at + 1 < pairs.length; at += 2)
      destinations.set(nameOf(pdf, pairs[at]), pairs[at + 1] as PDFObject);
  }
  return destinations;
}

const nameOf = (pdf: Pdf, name: PDFObject | undefined): string => pdf.bytes(name)?.join() ?? '';

import { readFile, writeFile } from 'node:fs/promises';
import type { PDFObject, PDFPageLeaf } from '@cantoo/pdf-lib';
import { Pdf } from './pdf.js';
import type { PageLink } from './types.js';

/** What pages need in order to look right. The rest of a catalog is bookmarks, attachments, page labels and the like. */
const KEPT_IN_CATALOG = ['/Type', '/Pages', '/Version', '/OCProperties', '/AcroForm'];

/**
 * Writes a copy of a PDF that has only its pages, and returns the links between them. The copy lacks those links,
 * since some Ghostscripts lead them to the wrong pages of a book. Web links and pencil marks stay.
 */
export async function copyPages(file: string, copy: string): Promise<PageLink[]> {
  const pdf = await Pdf.parse(file, await readFile(file));
  const destinations = namedDestinations(pdf);
  const links = pdf.pages.flatMap((page) => takePageLinks(pdf, page, destinations));
  for (const key of pdf.catalog?.keys() ?? []) {
    if (!KEPT_IN_CATALOG.includes(String(key))) pdf.catalog?.delete(key);
  }
  pdf.context.trailerInfo.Info = undefined;
  await writeFile(copy, await pdf.library.PDFWriter.forContext(pdf.context, Infinity).serializeToBuffer());
  return links;
}

/** Removes a page's attachments and its links to pages. Returns the links that lead somewhere. */
function takePageLinks(pdf: Pdf, page: PDFPageLeaf, destinations: Map<string, PDFObject>): PageLink[] {
  const links: PageLink[] = [];
  const kept: PDFObject[] = [];
  const [x, y] = pdf.rectangle(pdf.inherited(page, 'MediaBox'));
  for (const annotation of pdf.items(pdf.get(page, 'Annots'))) {
    const type = String(pdf.get(annotation, 'Subtype'));
    const action = pdf.get(annotation, 'A');
    const actionType = String(pdf.get(action, 'S'));
    if (type === '/FileAttachment' || !pdf.dictionary(annotation)) continue;
    if (type !== '/Link' || (action && actionType !== '/GoTo')) {
      kept.push(annotation);
      continue;
    }
    const destination = pdf.get(action, 'D') ?? pdf.get(annotation, 'Dest');
    const to = pageOf(pdf, destinations.get(nameOf(pdf, destination)) ?? destination);
    const [left, bottom, right, top] = pdf.rectangle(pdf.get(annotation, 'Rect'));
    if (to) links.push({ from: pdf.pages.indexOf(page) + 1, to, area: [left - x, bottom - y, right - x, top - y] });
  }
  page.set(pdf.library.PDFName.of('Annots'), pdf.context.obj(kept));
  return links;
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

function nameOf(pdf: Pdf, object: PDFObject | undefined): string {
  const { PDFHexString, PDFName, PDFString } = pdf.library;
  const name = pdf.context.lookup(object);
  return name instanceof PDFName || name instanceof PDFString || name instanceof PDFHexString ? name.decodeText() : '';
}

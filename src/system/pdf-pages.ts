// Reads the pages of a PDF that LilyPond or Ghostscript wrote, and draws them in a new one. It drops the links.
import { constants, inflateSync } from 'node:zlib';
import type { PDFObject, PDFRef } from '@cantoo/pdf-lib';
import {
  PDFArray,
  type PDFContext,
  PDFDict,
  PDFName,
  PDFNumber,
  PDFObjectCopier,
  PDFPageLeaf,
  PDFParser,
  PDFRawStream,
  PDFWriter,
} from './pdf-objects.js';

export interface ParsedPdf {
  context: PDFContext;
  pages: PDFPageLeaf[];
}

/** A page that has been copied into another PDF as a form, which a sheet can draw anywhere. */
export interface Form {
  reference: PDFRef;
  width: number;
  height: number;
  /** The quarter turns by which a viewer rotates it. */
  turns: number;
}

type Entries = Parameters<PDFContext['stream']>[1];

const name = PDFName.of;

/** If a stream's checksum ends in the byte of a line break, pdf-lib takes that byte for one, and drops it. */
const WITHOUT_CHECKSUM = { finishFlush: constants.Z_SYNC_FLUSH };

export async function parsePdf(pdf: Buffer): Promise<ParsedPdf> {
  const context = await PDFParser.forBytesWithOptions(pdf, Infinity).parseDocument();
  const pageTree = context.lookup(context.trailerInfo.Root, PDFDict).lookup(name('Pages'), PDFDict);
  return { context, pages: pagesBelow(pageTree) };
}

function pagesBelow(node: PDFDict): PDFPageLeaf[] {
  if (node instanceof PDFPageLeaf) return [node];
  const kids = node.lookup(name('Kids'), PDFArray).asArray();
  return kids.flatMap((kid) => pagesBelow(node.context.lookup(kid, PDFDict)));
}

/** Returns a function that copies a page of `source` into `target`. The pages share their fonts. */
export function formMaker(source: ParsedPdf, target: PDFContext): (page: PDFPageLeaf) => Form {
  const copier = PDFObjectCopier.for(source.context, target);
  return (page) => {
    const { x, y, width, height } = page.MediaBox().asRectangle();
    const [resources, group] = [page.Resources(), page.lookup(name('Group'))];
    const form = target.flateStream(contentsOf(page), {
      Subtype: 'Form',
      BBox: [x, y, x + width, y + height],
      Matrix: [1, 0, 0, 1, -x, -y],
      Resources: resources && copier.copy(resources),
      Group: group && copier.copy(group),
    });
    const degrees = page.context.lookupMaybe(page.getInheritableAttribute(name('Rotate')), PDFNumber)?.asNumber() ?? 0;
    return { reference: target.register(form), width, height, turns: (degrees / 90) & 3 };
  };
}

function contentsOf(page: PDFPageLeaf): Buffer {
  const contents = page.Contents();
  const streams =
    contents instanceof PDFArray ? contents.asArray().map((each) => page.context.lookup(each)) : [contents];
  const parts = streams
    .filter((stream) => stream instanceof PDFRawStream)
    .map(({ dict, contents: bytes }) => (dict.has(name('Filter')) ? inflateSync(bytes, WITHOUT_CHECKSUM) : bytes));
  return Buffer.concat(parts.flatMap((part) => [part, Buffer.from('\n')]));
}

/** `sheets` has the entries of each page, `details` those of the document, and `catalog` more for its catalog. */
export function writePdf(
  target: PDFContext,
  sheets: readonly Entries[],
  details: Record<string, PDFObject | undefined>,
  catalog?: Entries,
): Promise<Uint8Array> {
  const Pages = target.nextRef();
  const Kids = sheets.map((sheet) => target.register(target.obj({ Type: 'Page', Parent: Pages, ...sheet })));
  target.assign(Pages, target.obj({ Type: 'Pages', Kids, Count: Kids.length }));
  target.trailerInfo.Root = target.register(target.obj({ Type: 'Catalog', Pages, ...catalog }));
  target.trailerInfo.Info = target.register(target.obj(details));
  return PDFWriter.forContext(target, Infinity).serializeToBuffer();
}

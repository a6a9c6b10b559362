// Puts the pages of a PDF on sheets, two to a side. It reads what LilyPond and Ghostscript write, and drops the links.
import { inflateSync } from 'node:zlib';
import type { PDFRef } from '@cantoo/pdf-lib';
import { MKLY_AS_CREATOR } from '../../core/publish/maker-marks.js';
import {
  PDFArray,
  PDFContext,
  PDFDict,
  PDFName,
  PDFNumber,
  PDFObjectCopier,
  PDFPageLeaf,
  PDFParser,
  PDFRawStream,
  PDFString,
  PDFWriter,
} from '../../system/pdf-objects.js';
import { fitPage, halfSheetFor, type PageShape, type Size } from './fit-page.js';
import { foldingOrder, type SheetSide } from './folding-order.js';

/** A page that has been copied into the booklet as a form, which a sheet can draw anywhere. */
interface Form extends PageShape {
  reference: PDFRef;
}

const name = PDFName.of;

export async function impose(pdf: Buffer, closingPageCount?: number): Promise<Uint8Array> {
  const source = await PDFParser.forBytesWithOptions(pdf, Infinity).parseDocument();
  const booklet = PDFContext.create();
  const copier = PDFObjectCopier.for(source, booklet);
  const pageTree = source.lookup(source.trailerInfo.Root, PDFDict).lookup(name('Pages'), PDFDict);
  const forms = pagesBelow(pageTree).map((page) => formOf(page, copier, booklet));

  const half = halfSheetFor(forms);
  const Pages = booklet.nextRef();
  const Kids = foldingOrder(forms.length, closingPageCount).map((side) => {
    const sheet = { Type: 'Page', Parent: Pages, ...drawSide(side, forms, half, booklet) };
    return booklet.register(booklet.obj(sheet));
  });
  booklet.assign(Pages, booklet.obj({ Type: 'Pages', Kids, Count: Kids.length }));

  // Some viewers start their print dialog with this.
  const ViewerPreferences = { Duplex: 'DuplexFlipShortEdge' };
  booklet.trailerInfo.Root = booklet.register(booklet.obj({ Type: 'Catalog', Pages, ViewerPreferences }));
  const title = source.lookupMaybe(source.trailerInfo.Info, PDFDict)?.lookup(name('Title'));
  const details = { Creator: PDFString.of(MKLY_AS_CREATOR), Title: title && copier.copy(title) };
  booklet.trailerInfo.Info = booklet.register(booklet.obj(details));
  return PDFWriter.forContext(booklet, Infinity).serializeToBuffer();
}

function pagesBelow(node: PDFDict): PDFPageLeaf[] {
  if (node instanceof PDFPageLeaf) return [node];
  const kids = node.lookup(name('Kids'), PDFArray).asArray();
  return kids.flatMap((kid) => pagesBelow(node.context.lookup(kid, PDFDict)));
}

function formOf(page: PDFPageLeaf, copier: PDFObjectCopier, booklet: PDFContext): Form {
  const { x, y, width, height } = page.MediaBox().asRectangle();
  const [resources, group] = [page.Resources(), page.lookup(name('Group'))];
  const form = booklet.flateStream(contentsOf(page), {
    Subtype: 'Form',
    BBox: [x, y, x + width, y + height],
    Matrix: [1, 0, 0, 1, -x, -y],
    Resources: resources && copier.copy(resources),
    Group: group && copier.copy(group),
  });
  const degrees = page.context.lookupMaybe(page.getInheritableAttribute(name('Rotate')), PDFNumber)?.asNumber() ?? 0;
  return { reference: booklet.register(form), width, height, turns: (degrees / 90) & 3 };
}

function contentsOf(page: PDFPageLeaf): Buffer {
  const contents = page.Contents();
  const streams =
    contents instanceof PDFArray ? contents.asArray().map((each) => page.context.lookup(each)) : [contents];
  const parts = streams
    .filter((stream) => stream instanceof PDFRawStream)
    .map(({ dict, contents: bytes }) => (dict.has(name('Filter')) ? inflateSync(bytes) : bytes));
  return Buffer.concat(parts.flatMap((part) => [part, Buffer.from('\n')]));
}

/** The entries of a sheet's page that say what is on it. */
function drawSide(side: SheetSide, forms: readonly Form[], half: Size, booklet: PDFContext) {
  const XObject: Record<string, PDFRef> = {};
  const commands = [];
  for (const [position, page] of side.entries()) {
    const form = page === undefined ? undefined : forms[page];
    if (!form) continue;
    XObject[`Page${position}`] = form.reference;
    const matrix = fitPage(form, half, position * half.width).map((number) => number.toFixed(4));
    commands.push(`q ${matrix.join(' ')} cm /Page${position} Do Q`);
  }
  return {
    MediaBox: [0, 0, 2 * half.width, half.height],
    Resources: { XObject },
    Contents: booklet.register(booklet.stream(commands.join('\n'))),
  };
}

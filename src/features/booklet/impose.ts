// Puts the pages of a PDF on sheets, two to a side.
import type { PDFRef } from '@cantoo/pdf-lib';
import { MKLY_AS_CREATOR } from '../../core/publish/maker-marks.js';
import { PDFContext, PDFDict, PDFName, PDFString } from '../../system/pdf-objects.js';
import { type Form, formMaker, parsePdf, writePdf } from '../../system/pdf-pages.js';
import { fitPage, halfSheetFor, type Size } from './fit-page.js';
import { foldingOrder, type SheetSide } from './folding-order.js';

export async function impose(pdf: Buffer, closingPageCount?: number): Promise<Uint8Array> {
  const source = await parsePdf(pdf);
  const booklet = PDFContext.create();
  const forms = source.pages.map(formMaker(source, booklet));
  const half = halfSheetFor(forms);
  const sheets = foldingOrder(forms.length, closingPageCount).map((side) => drawSide(side, forms, half, booklet));

  const Title = source.context.lookupMaybe(source.context.trailerInfo.Info, PDFDict)?.lookup(PDFName.of('Title'));
  // Some viewers start their print dialog with this.
  const ViewerPreferences = { Duplex: 'DuplexFlipShortEdge' };
  return writePdf(booklet, sheets, { Creator: PDFString.of(MKLY_AS_CREATOR), Title }, { ViewerPreferences });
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

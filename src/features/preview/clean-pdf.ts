import type { PDFObject } from '@cantoo/pdf-lib';

/** A copy of a PDF without its point-and-click links, which hold the paths of the user's files. Other links stay. */
export async function withoutSourceLinks(pdf: Buffer): Promise<Buffer> {
  const { PDFArray, PDFDict, PDFName, PDFParser, PDFRef, PDFWriter } = await import('../../system/pdf-objects.js');
  const context = await PDFParser.forBytesWithOptions(pdf, Infinity).parseDocument();

  function entryOf(object: PDFObject | undefined, key: string): PDFObject | undefined {
    const dictionary = context.lookup(object);
    return dictionary instanceof PDFDict ? dictionary.get(PDFName.of(key)) : undefined;
  }

  for (const [, page] of context.enumerateIndirectObjects()) {
    const links = context.lookup(entryOf(page, 'Annots'));
    if (!(page instanceof PDFDict && links instanceof PDFArray)) continue;
    const kept = [];
    for (const link of links.asArray()) {
      const action = entryOf(link, 'A');
      const address = entryOf(action, 'URI');
      if (!String(context.lookup(address)).startsWith('(textedit:')) {
        kept.push(link);
        continue;
      }
      // An object that nothing refers to would still be written.
      for (const part of [link, action, address]) {
        if (part instanceof PDFRef) context.delete(part);
      }
    }
    const oldLinks = entryOf(page, 'Annots');
    if (oldLinks instanceof PDFRef) context.delete(oldLinks);
    page.set(PDFName.of('Annots'), context.obj(kept));
  }
  return Buffer.from(await PDFWriter.forContext(context, Infinity).serializeToBuffer());
}

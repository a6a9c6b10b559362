import type { PDFContext, PDFDict, PDFObject, PDFPageLeaf } from '@cantoo/pdf-lib';
import { shown } from '../../../system/disk/paths.js';
import { codeOf, UserError } from '../../../system/wording/errors.js';

type Library = typeof import('../../../system/pdf-objects.js');

/** Readers look this far from the end for the mark that ends a PDF. */
const TRAILER_BYTES = 1024;
/** A large image is checked only this far, to spare memory. */
const CHECKED_BYTES = 16 * 1024 * 1024;

/** A parsed PDF. Its methods follow references, and give nothing for an object that is missing or of another type. */
export class Pdf {
  readonly pages: PDFPageLeaf[] = [];

  private constructor(
    readonly library: Library,
    readonly context: PDFContext,
  ) {}

  /** Throws a UserError if the PDF cannot go into a book. */
  static async parse(file: string, bytes: Buffer): Promise<Pdf> {
    const library = await import('../../../system/pdf-objects.js');
    const refusal = (cause: string, fix: string) => new UserError(`${shown(file)} ${cause}.`, `${fix}.`);
    const damaged = refusal('is damaged, or is not a PDF', 'Save or export it again as a PDF');
    const encrypted = refusal('is encrypted', 'Save a copy without a password or restrictions, and use that');
    if (!bytes.subarray(-TRAILER_BYTES).includes('%%EOF')) throw damaged;

    const parser = library.PDFParser.forBytesWithOptions(bytes, Infinity, true);
    const context = await parser.parseDocument().catch(() => {
      // Encrypted objects that are also compressed cannot be parsed.
      throw bytes.includes('/Encrypt') ? encrypted : damaged;
    });
    if (context.trailerInfo.Encrypt) throw encrypted;

    const pdf = new Pdf(library, context);
    if (!pdf.#addPages(pdf.get(pdf.catalog, 'Pages'), new Set())) throw damaged;
    if (!pdf.#hasSoundStreams()) throw damaged;
    if (pdf.pages.length === 0) throw refusal('has no pages', 'Use a PDF with at least one page');
    return pdf;
  }

  get catalog(): PDFDict | undefined {
    return this.dictionary(this.context.trailerInfo.Root);
  }

  dictionary(object: PDFObject | undefined): PDFDict | undefined {
    const found = this.context.lookup(object);
    return found instanceof this.library.PDFDict ? found : undefined;
  }

  get(dictionary: PDFObject | undefined, key: string): PDFObject | undefined {
    return this.context.lookup(this.#unresolved(dictionary, key));
  }

  items(array: PDFObject | undefined): PDFObject[] {
    const found = this.context.lookup(array);
    return found instanceof this.library.PDFArray ? found.asArray() : [];
  }

  number(object: PDFObject | undefined): number | undefined {
    const found = this.context.lookup(object);
    return found instanceof this.library.PDFNumber ? found.asNumber() : undefined;
  }

  /** The bytes of a string or a name. */
  bytes(object: PDFObject | undefined): Uint8Array | undefined {
    const { PDFHexString, PDFName, PDFString } = this.library;
    const found = this.context.lookup(object);
    const isText = found instanceof PDFName || found instanceof PDFString || found instanceof PDFHexString;
    return isText ? found.asBytes() : undefined;
  }

  /** Left, bottom, right and top. A PDF may give any two opposite corners. */
  rectangle(array: PDFObject | undefined): [number, number, number, number] {
    const [x1 = 0, y1 = 0, x2 = 0, y2 = 0] = this.items(array).map((item) => this.number(item));
    return [Math.min(x1, x2), Math.min(y1, y2), Math.max(x1, x2), Math.max(y1, y2)];
  }

  /** An entry of a page, or of the groups of pages that it is in. */
  inherited(page: PDFPageLeaf, key: string): PDFObject | undefined {
    return page.getInheritableAttribute(this.library.PDFName.of(key));
  }

  /** The part of a page that a viewer shows. */
  visibleArea(page: PDFPageLeaf): [number, number, number, number] {
    const paper = this.inherited(page, 'MediaBox');
    const [left, bottom, right, top] = this.rectangle(paper);
    const crop = this.rectangle(this.inherited(page, 'CropBox') ?? paper);
    return [Math.max(left, crop[0]), Math.max(bottom, crop[1]), Math.min(right, crop[2]), Math.min(top, crop[3])];
  }

  /** How often a viewer turns the page clockwise by a right angle: 0 to 3. */
  turns(page: PDFPageLeaf): number {
    return ((this.number(this.inherited(page, 'Rotate')) ?? 0) / 90) & 3;
  }

  firstPageSize(): { width: number; height: number } {
    const page = this.pages[0] as PDFPageLeaf;
    const [left, bottom, right, top] = this.visibleArea(page);
    const [across, up] = [right - left, top - bottom];
    return this.turns(page) % 2 ? { width: up, height: across } : { width: across, height: up };
  }

  #unresolved(dictionary: PDFObject | undefined, key: string): PDFObject | undefined {
    return this.dictionary(dictionary)?.get(this.library.PDFName.of(key));
  }

  /** Whether all compressed data can be unpacked. Ghostscript would leave a page blank, or take another font. */
  #hasSoundStreams(): boolean {
    const { constants, inflateSync } = process.getBuiltinModule('node:zlib');
    return this.context.enumerateIndirectObjects().every(([, stream]) => {
      if (!(stream instanceof this.library.PDFRawStream)) return true;
      const filter = this.get(stream.dict, 'Filter');
      if (String(this.items(filter)[0] ?? filter) !== '/FlateDecode') return true;
      try {
        // Some programs leave out the end of the data, which does no harm.
        inflateSync(stream.contents, { finishFlush: constants.Z_SYNC_FLUSH, maxOutputLength: CHECKED_BYTES });
        return true;
      } catch (error) {
        return codeOf(error) === 'ERR_BUFFER_TOO_LARGE';
      }
    });
  }

  /** Returns whether all pages below this node are there, with their size and their contents. */
  #addPages(object: PDFObject | undefined, seen: Set<PDFDict>): boolean {
    const node = this.dictionary(object);
    if (!node || seen.has(node)) return false;
    seen.add(node);
    if (!(node instanceof this.library.PDFPageLeaf)) {
      return this.items(this.get(node, 'Kids')).every((kid) => this.#addPages(kid, seen));
    }
    this.pages.push(node);
    const contents = this.#unresolved(node, 'Contents');
    const streams = contents ? [contents, ...this.items(contents)] : [];
    const [left, bottom, right, top] = this.visibleArea(node);
    return right > left && top > bottom && streams.every((stream) => this.context.lookup(stream));
  }
}

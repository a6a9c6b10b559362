// The PostScript program that binds a book. Users' text goes into it only as hexadecimal strings.
import { MKLY_AS_CREATOR } from '../../../core/publish/maker-marks.js';
import { isPostScript } from './documents.js';
import prologue from './prologue.ps';
import type { Binding, Bookmark, Link, Part } from './types.js';

/** A part whose file is where Ghostscript may read it. */
export interface ReadyPart extends Part {
  /** The file's name for Ghostscript. */
  name: string;
  /** The links that were taken out of a PDF. */
  links: Link[];
}

export const pageCountOf = (parts: Part[]): number =>
  parts.reduce((sum, part) => sum + part.document.pageCount + Number(part.followsBlank), 0);

export function jobFor({ title, bookmarks }: Binding, parts: ReadyPart[]): string {
  const bookPages = pageCountOf(parts);
  const lines = [prologue];
  let pagesBefore = 0;
  for (const [index, part] of parts.entries()) {
    if (part.followsBlank) {
      lines.push(`${numbers([part.document.width, part.document.height])} blank`);
      pagesBefore++;
    }
    lines.push(partCall(part, index, pagesBefore, bookPages));
    pagesBefore += part.document.pageCount;
  }
  lines.push(
    ...bookmarks.flatMap(bookmarkLines),
    `mark /Title ${text(title)} /Creator (${MKLY_AS_CREATOR}) /DOCINFO pdfmark`,
    'mark /PageMode /UseOutlines /DOCVIEW pdfmark',
    'mark {Catalog} << /PageLayout /TwoPageRight >> /PUT pdfmark',
    'end',
  );
  return `${lines.join('\n')}\n`;
}

function partCall(part: ReadyPart, index: number, pagesBefore: number, bookPages: number): string {
  const { file, width, height, pageCount } = part.document;
  const lastPage = pagesBefore + pageCount;
  const linkOffset = part.linksToBook ? 0 : pagesBefore;
  const links = part.links.map((link) => linkEntries(link, pagesBefore));
  const settings = {
    partIndex: index,
    name: hexString(Buffer.from(part.name)),
    isPostScript: isPostScript(file),
    size: numbers([width, height]),
    isNumbered: part.isNumbered,
    lastPage,
    linkOffset,
    firstTarget: linkOffset + 1,
    lastTarget: part.linksToBook ? bookPages : lastPage,
    links: `[${links.join('\n')}]`,
  };
  const entries = Object.entries(settings).map(([key, value]) => `/${key} ${value}`);
  return `<< ${entries.join(' ')} >> part`;
}

function linkEntries({ from, to, area }: Link, pagesBefore: number): string {
  const target = typeof to === 'number' ? `/Page ${to}` : `/Action << /Subtype /URI /URI ${hexString(to)} >>`;
  return `<< /SrcPg ${pagesBefore + from} /Rect ${numbers(area)} ${target} >>`;
}

function bookmarkLines({ title, page, children }: Bookmark): string[] {
  const line = `mark /Title ${text(title)} /Page ${page} /View [/XYZ null null null] /Count ${children.length} /OUT pdfmark`;
  return [line, ...children.flatMap(bookmarkLines)];
}

const numbers = (values: number[]): string => `[${values.map((value) => value.toFixed(3)).join(' ')}]`;

const hexString = (bytes: Uint8Array): string => `<${Buffer.from(bytes).toString('hex')}>`;

/** Text in any script, as a PDF wants it: UTF-16 with the high byte first. */
const text = (words: string): string => hexString(Buffer.from(`\ufeff${words}`, 'utf16le').swap16());

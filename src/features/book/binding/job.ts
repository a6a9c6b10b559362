// The PostScript programs that draw and bind a book. Users' text goes into them only as hexadecimal strings.
import { MKLY_AS_CREATOR } from '../../../core/publish/maker-marks.js';
import { isPostScript } from './documents.js';
import prologue from './prologue.ps';
import type { Binding, Bookmark, Link, Part, Spot } from './types.js';

/** A part whose file is where Ghostscript may read it. */
export interface ReadyPart extends Part {
  /** Its place among the book's parts, from 0, and its first page, from 1. */
  index: number;
  page: number;
  /** The file's name for Ghostscript. */
  name: string;
  /** The links that were taken out of a PDF. */
  links: Link[];
}

export const pageCountOf = (parts: Part[]): number =>
  parts.reduce((sum, part) => sum + part.document.pageCount + Number(part.followsBlank), 0);

export const pagesOf = ({ page, document }: ReadyPart): number[] =>
  Array.from({ length: document.pageCount }, (_, index) => page + index);

/** Draws only these parts, with no numbers and no links. */
export function drawingProgram(parts: ReadyPart[]): string {
  const calls = parts.map((part) => partCall({ ...part, links: [] }, 0, new Map()));
  return [prologue, ...calls, 'end', ''].join('\n');
}

/** `spots` says where each page that gets a number has it. */
export function bindingProgram({ title, bookmarks }: Binding, parts: ReadyPart[], spots: Map<number, Spot>): string {
  const bookPages = pageCountOf(parts);
  const lines = [prologue];
  for (const part of parts) {
    if (part.followsBlank) lines.push(`${numbers([part.document.width, part.document.height])} blank`);
    lines.push(partCall(part, bookPages, spots));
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

function partCall(part: ReadyPart, bookPages: number, spots: Map<number, Spot>): string {
  const { file, width, height, pageCount } = part.document;
  const pagesBefore = part.page - 1;
  const lastPage = pagesBefore + pageCount;
  const spotEntries = pagesOf(part).flatMap((page) => {
    const spot = spots.get(page);
    return spot ? `${page} ${numbers([spot.x, spot.y])}` : [];
  });
  const linkOffset = part.linksToBook ? 0 : pagesBefore;
  const links = part.links.map((link) => linkEntries(link, pagesBefore));
  const settings = {
    partIndex: part.index,
    name: hexString(Buffer.from(part.name)),
    isPostScript: isPostScript(file),
    size: numbers([width, height]),
    spots: `<< ${spotEntries.join(' ')} >>`,
    pageCount,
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

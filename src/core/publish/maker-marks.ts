import { appendFileSync } from 'node:fs';
import { extname } from 'node:path';
import { bytesOf } from '../../system/disk/paths.js';

/** How each kind of file starts when LilyPond wrote it. A PNG, and Cairo's SVG, bear no mark. */
const MARKS: Record<string, RegExp> = {
  '.mid': /^MThd.{0,400}creator: .{0,8}(GNU )?LilyPond/s,
  '.ps': /^%!PS.*\n(%.*\n)*?%%Creator: LilyPond/,
  // The lists of systems for lilypond-book.
  '.tex': /^(\\includegraphics\{.*-1\}%|% eof)\r?\n/,
  '.texi': /^(@image\{.*-1\}|@c eof)\r?\n/,
  '.count': /^\d+$/,
  '.svg':
    /^<svg xmlns="[^>]*version="1\.2"[^>]*>\s*<style type="text\/css">\s*<!\[CDATA\[\s*tspan \{ white-space: pre; \}/,
};

/** What mkly puts at the end of an image in failed/. It is a comment in SVG, and readers of PNG stop before it. */
const ADDED_MARK = '<!-- from a failed engraving, by mkly -->\n';
const isImage = (file: string): boolean => /\.(png|svg|jpeg)$/i.test(file);

/** Marks an image that LilyPond has left unmarked, so that a later run knows that it may delete it. */
export function addMark(file: string): void {
  if (isImage(file) && !isMarked(file)) appendFileSync(file, ADDED_MARK);
}

/** Whether LilyPond marked a file as its own. A document that merely contains its pages, as from LaTeX, has no mark. */
export function isMarked(file: string): boolean {
  const type = extname(file).toLowerCase().replace('.midi', '.mid').replace('.eps', '.ps');
  if (type === '.pdf') return /\/Creator ?\(LilyPond /.test(detailsOf(file));
  if (isImage(file) && String(bytesOf(file).subarray(-ADDED_MARK.length)) === ADDED_MARK) return true;
  return MARKS[type]?.test(startOf(file)) ?? false;
}

/** Whether Ghostscript wrote a PNG. LilyPond makes its PNGs with it, but so do other programs. */
export const isGhostscriptPng = (file: string): boolean =>
  /^.PNG.*tEXtSoftware\0[\w ]*Ghostscript/s.test(startOf(file));

/** The creator of a PDF that mkly has put together itself. It starts as LilyPond's does, so the PDF counts as marked. */
export const MKLY_AS_CREATOR = 'LilyPond and mkly';

export const isMadeByMkly = (file: string): boolean =>
  new RegExp(`/Creator ?\\(${MKLY_AS_CREATOR}\\)`).test(detailsOf(file));

/** Like `isMarked`, for a MIDI file with any extension. */
export const isMarkedMidi = (file: string): boolean => MARKS['.mid']?.test(startOf(file)) ?? false;

/** Whether two PNG or SVG files start as if one program wrote them. */
export function haveSameMaker(one: string, other: string): boolean {
  const magicBytes = (file: string): string => startOf(file).slice(0, 4);
  const signature = (file: string): string | undefined =>
    (file.endsWith('.png') ? pngSignature : svgSignature)(startOf(file));
  return magicBytes(one) === magicBytes(other) && signature(one) === signature(other);
}

/** The optional chunks that come before the pixels, and the start of any text in them. */
function pngSignature(png: string): string | undefined {
  const [header = ''] = png.split('IDAT');
  return header.match(/iCCP|sRGB|gAMA|cHRM|bKGD|pHYs|tIME|eXIf|[tzi][ETX]{2}t\w+\0[A-Za-z ]*/g)?.join();
}

/** The text up to the first element inside the root, without its numbers. */
function svgSignature(svg: string): string | undefined {
  const [opening] = /^.*?<svg[^>]*>\s*<\w+/s.exec(svg) ?? [];
  return opening?.replace(/[-\d.]+/g, '');
}

const startOf = (file: string): string => bytesOf(file).toString('latin1', 0, 8192);

/** A PDF's details, such as its title and its creator. There are none once someone has annotated it. */
function detailsOf(file: string): string {
  const pdf = bytesOf(file).toString('latin1');
  // A viewer saves annotations by appending a section, whose /Prev is an offset. A bookmark's /Prev is a reference.
  const wasAnnotated = /\/Prev \d/.test(pdf.replace(/\/Prev \d+ \d+ R/g, ''));
  if (wasAnnotated) return '';
  const number = [...pdf.matchAll(/\/Info (\d+) 0 R/g)].at(-1)?.[1];
  return new RegExp(`\\s${number} 0 obj(.*?)endobj`, 's').exec(pdf)?.[1] ?? packedObjects(pdf);
}

/** Cairo 1.18 compresses the document's details, among its other small objects. */
function packedObjects(pdf: string): string {
  const { inflateSync } = process.getBuiltinModule('node:zlib');
  try {
    const streams = [...pdf.matchAll(/\/Type ?\/ObjStm.*?stream\r?\n(.*?)endstream/gs)];
    const text = streams.map(([, bytes = '']) => inflateSync(Buffer.from(bytes, 'latin1')).toString('latin1')).join();
    return /\/Producer ?\(cairo/.test(text) && !text.includes('/PTEX') ? text : '';
  } catch {
    return '';
  }
}

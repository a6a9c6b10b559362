// Reads a bound book with Poppler.
import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { ly } from '../../helpers.js';

export const titled = (title, music = "{ c'1 }") => ly(`\\header { title = "${title}" }\n${music}`);

const run = (program, ...args) => execFileSync(program, args.map(String), { maxBuffer: 2 ** 30 });
const xmlOf = (pdf, ...flags) => String(run('pdftohtml', '-xml', '-stdout', '-i', '-q', ...flags, pdf));

/** The text of each page on one line, without the music's glyphs. */
export function pagesOf(pdf) {
  const pages = String(run('pdftotext', '-raw', pdf, '-'))
    .split('\f')
    .slice(0, -1);
  return pages.map((page) => page.replace(/[\s\p{C}]+/gu, ' ').trim());
}

/** Each bookmark as its title and page, indented by its level. */
export function outlineOf(pdf) {
  const entities = { amp: '&', lt: '<', gt: '>', quot: '"', '#34': '"', apos: "'" };
  const lines = [];
  let level = -1;
  for (const [tag, page, title] of xmlOf(pdf, '-l', 1).matchAll(/<\/?outline>|<item page="(\d+)">(.*?)<\/item>/g)) {
    if (page) lines.push(`${'  '.repeat(level)}${title.replace(/&(#?\w+);/g, (_, name) => entities[name])} ${page}`);
    else level += tag === '<outline>' ? 1 : -1;
  }
  return lines;
}

/** The distinct pages that a page links to. */
export function linksOf(pdf, page) {
  const links = xmlOf(pdf, '-f', page, '-l', page).matchAll(/href="[^"]*#(\d+)"/g);
  return [...new Set([...links].map(([, number]) => Number(number)))];
}

const DOTS_PER_MM = 100 / 25.4;

/** How many pixels differ between a book's page and a score's own, outside the corners that hold the number. */
export function differentPixels(book, bookPage, score, scorePage) {
  // Poppler's anti-aliasing of a glyph depends on the other glyphs in its font, and a book's fonts have more of them.
  const flags = ['-gray', '-r', 100, '-aa', 'no'];
  const [bound, alone] = [
    [book, bookPage],
    [score, scorePage],
  ].map(([pdf, page]) => run('pdftoppm', ...flags, '-f', page, '-l', page, pdf));
  const [header, width, height] = /^P5\s(\d+) (\d+)\s255\s/.exec(alone.toString('latin1', 0, 30));
  if (bound.length !== alone.length) return Infinity;
  let count = 0;
  for (let index = header.length; index < alone.length; index++) {
    if (bound[index] === alone[index]) continue;
    const x = (index - header.length) % width;
    const y = (index - header.length) / width;
    const isInCorner = height - y < 10 * DOTS_PER_MM && Math.min(x, width - x) < 25 * DOTS_PER_MM;
    if (!isInCorner) count++;
  }
  return count;
}

export function assertSamePage(book, bookPage, score, scorePage) {
  assert.equal(differentPixels(book, bookPage, score, scorePage), 0, `page ${bookPage}`);
}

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

const DOTS_PER_POINT = 2;

/** Each run of text on a page, with its box in pixels from the top left corner. */
function textsOn(pdf, page) {
  const xml = xmlOf(pdf, '-f', page, '-l', page, '-zoom', DOTS_PER_POINT, '-nomerge');
  const fonts = new Map([...xml.matchAll(/<fontspec id="(\d+)".*? family="(.*?)"/g)].map(([, id, name]) => [id, name]));
  const runs = xml.matchAll(/<text top="(\S+)" left="(\S+)" width="(\S+)" height="(\S+)" font="(\d+)">(.*?)<\/text>/g);
  return [...runs].map(([, top, left, width, height, font, text]) => ({
    box: { left: +left, top: +top, right: +left + +width, bottom: +top + +height },
    font: fonts.get(font),
    text: text.replace(/<.*?>/g, '').trim(),
  }));
}

/** The box of the number that mkly has put on a book's page. Its digits are 8 points high, above the font's descent. */
function numberOn(book, page) {
  const { box } = textsOn(book, page).findLast(({ text, font }) => text === String(page) && /Times/.test(font)) ?? {};
  const baseline = box && box.top + 7.5 * DOTS_PER_POINT;
  return box && { ...box, top: baseline - 8 * DOTS_PER_POINT, bottom: baseline + 1 };
}

function imageOf(pdf, page) {
  // Poppler's anti-aliasing of a glyph depends on the other glyphs in its font, and a book's fonts have more of them.
  const bytes = run('pdftoppm', '-gray', '-r', 72 * DOTS_PER_POINT, '-aa', 'no', '-f', page, '-l', page, pdf);
  const [header, width, height] = /^P5\s(\d+) (\d+)\s255\s/.exec(bytes.toString('latin1', 0, 30));
  return { width: +width, height: +height, pixels: bytes.subarray(header.length) };
}

function* inkOf({ width, pixels }) {
  for (let index = pixels.indexOf(0); index >= 0; index = pixels.indexOf(0, index + 1)) {
    yield [index % width, Math.floor(index / width)];
  }
}

const isInside = ({ left, top, right, bottom }, x, y, margin) =>
  x >= left - margin && x <= right + margin && y >= top - margin && y <= bottom + margin;

/** How many pixels differ between a book's page and a score's own, apart from their page numbers and the tagline. */
export function differentPixels(book, bookPage, score, scorePage) {
  const [bound, alone] = [imageOf(book, bookPage), imageOf(score, scorePage)];
  if (bound.pixels.length !== alone.pixels.length) return Infinity;
  const mayBeHidden = ({ text }) => /^\d+$|LilyPond|lilypond\.org/.test(text);
  const hidden = textsOn(score, scorePage).filter(mayBeHidden);
  const number = numberOn(book, bookPage);
  let count = 0;
  for (let index = 0; index < bound.pixels.length; index++) {
    const pixel = bound.pixels[index];
    if (pixel === alone.pixels[index]) continue;
    const [x, y] = [index % bound.width, Math.floor(index / bound.width)];
    const boxes = pixel === 255 ? hidden.map(({ box }) => box) : [];
    if (![...boxes, number].some((box) => box && isInside(box, x, y, 4))) count++;
  }
  return count;
}

export function assertSamePage(book, bookPage, score, scorePage) {
  assert.equal(differentPixels(book, bookPage, score, scorePage), 0, `page ${bookPage}`);
}

const EIGHT_MM = (8 / 25.4) * 72 * DOTS_PER_POINT;

/** What is wrong with the number of a book's page, if anything. */
export function faultOfNumber(book, page) {
  const box = numberOn(book, page);
  if (!box) return 'is missing';
  const image = imageOf(book, page);
  for (const [x, y] of inkOf(image)) {
    if (!isInside(box, x, y, 5)) continue;
    if (!isInside(box, x, y, 2)) return 'touches something';
    if (Math.min(x, y, image.width - x, image.height - y) < EIGHT_MM) return 'is too near the edge';
  }
  return undefined;
}

/** The distance from the left edge of a page to its first ink, in millimetres. The page number does not count. */
export function leftMarginOf(book, page) {
  const number = numberOn(book, page);
  let left = Infinity;
  for (const [x, y] of inkOf(imageOf(book, page))) {
    if (x < left && !isInside(number, x, y, 4)) left = x;
  }
  return (8 * left) / EIGHT_MM;
}

// Draws the pages with a change side by side, and boxes the signs that differ.
import type { PDFRef } from '@cantoo/pdf-lib';
import { MKLY_AS_CREATOR } from '../../core/publish/maker-marks.js';
import { PDFContext, PDFString } from '../../system/pdf-objects.js';
import { type Form, formMaker, writePdf } from '../../system/pdf-pages.js';
import type { Change } from './compare/change.js';
import type { LyBook } from './compare/compare-books.js';
import type { Box } from './signs/read-report.js';

/** In points. */
const HEADING_HEIGHT = 30;
const PADDING = 2.5;

/** The lines differ in more than their colour, for a black-and-white printout. */
const STYLES = ['0.8 0 0 RG 1.3 w [3 1.5] 0 d', '0 0.5 0 RG 1.3 w [] 0 d'];
const FONT = { Type: 'Font', Subtype: 'Type1', BaseFont: 'Helvetica-Bold', Encoding: 'WinAnsiEncoding' };

/** The indexes of an old page and a new one. */
type PagePair = [before: number, after: number];

export function drawSheets(
  before: LyBook,
  after: LyBook,
  changes: readonly Change[],
  name: string,
): Promise<Uint8Array> {
  const target = PDFContext.create();
  const sides = [
    {
      lyBook: before,
      title: `Before (${name})`,
      legend: 'dashed: removed',
      boxes: changes.flatMap(({ removed }) => removed),
    },
    { lyBook: after, title: 'Now', legend: 'solid: added', boxes: changes.flatMap(({ added }) => added) },
  ].map((side) => ({ ...side, formOf: formMaker(side.lyBook.pdf, target) }));

  const sheets = pagePairsOf(changes, before, after).map((pair) => {
    const halves = sides.map((side, index) => {
      const page = pair[index] as number;
      return { ...side, page, form: side.formOf(side.lyBook.pdf.pages[page] as LyBook['pdf']['pages'][0]) };
    });
    const top = Math.max(...halves.map(({ form }) => form.height));
    const XObject: Record<string, PDFRef> = {};
    const commands = [];
    let left = 0;
    for (const [index, { lyBook, title, legend, boxes, page, form }] of halves.entries()) {
      XObject[`Page${index}`] = form.reference;
      const heading = `${title}, page ${lyBook.pageNumbers[page] ?? page + 1}     ${legend}`;
      const marks = boxes.filter(([own]) => own === page).map((box) => rectangleOf(box, form));
      commands.push(
        `BT /Heading 12 Tf ${left + 24} ${top + 9} Td <${asWinAnsi(heading)}> Tj ET`,
        `q 1 0 0 1 ${left} ${top - form.height} cm /Page${index} Do`,
        `0.6 G 0.5 w 0 0 ${form.width} ${form.height} re S`,
        `${STYLES[index]} ${[...new Set(marks)].join(' ')} Q`,
      );
      left += form.width;
    }
    return {
      MediaBox: [0, 0, left, top + HEADING_HEIGHT],
      Resources: { XObject, Font: { Heading: FONT } },
      Contents: target.register(target.flateStream(commands.join('\n'))),
    };
  });
  return writePdf(target, sheets, { Creator: PDFString.of(MKLY_AS_CREATOR) });
}

/** Every page with a mark is in a pair, beside the page of the other side that has the same music. */
function pagePairsOf(changes: readonly Change[], before: LyBook, after: LyBook): PagePair[] {
  const pagesOf = (boxes: readonly Box[]): number[] => [...new Set(boxes.map(([page]) => page))].sort((a, b) => a - b);
  const within = (page: number, { pdf }: LyBook): number => Math.min(page, pdf.pages.length - 1);
  const pairs = new Map<string, PagePair>();
  for (const { removed, added, pages } of changes) {
    const [olds, nows] = [pagesOf(removed), pagesOf(added)];
    for (let index = 0; index < Math.max(olds.length, nows.length, 1); index++) {
      const [old, now] = [olds[index] ?? olds.at(-1), nows[index] ?? nows.at(-1)];
      const pair: PagePair = [
        within(old ?? (pages[0] === undefined ? (now ?? 0) : pages[0] + index), before),
        within(now ?? (pages[1] === undefined ? (old ?? 0) : pages[1] + index), after),
      ];
      pairs.set(pair.join(), pair);
    }
  }
  return [...pairs.values()].sort((one, other) => one[1] - other[1] || one[0] - other[0]);
}

function rectangleOf([, x1, y1, x2, y2]: Box, { width, height }: Form): string {
  const [across, down] = [width / 10_000, height / 10_000];
  const corner = [Math.min(x1, x2) * across - PADDING, height - Math.max(y1, y2) * down - PADDING];
  const size = [Math.abs(x2 - x1) * across + 2 * PADDING, Math.abs(y2 - y1) * down + 2 * PADDING];
  return `${[...corner, ...size].map((number) => number.toFixed(1)).join(' ')} re S`;
}

/** As hexadecimal digits, so that no character of a name can end the string. */
const asWinAnsi = (text: string): string =>
  Buffer.from(text.normalize().replace(/[^ -~\xa0-\xff]/gu, '?'), 'latin1').toString('hex');

/** The two pages on one side of a sheet, counted from 0. A blank page is undefined. */
export type SheetSide = [left: number | undefined, right: number | undefined];

const PAGES_PER_SHEET = 4;

/** The front and then the back of each sheet, from the outermost in. Blank pages come before the closing ones. */
export function foldingOrder(pageCount: number, closingPageCount = 0): SheetSide[] {
  const pages: (number | undefined)[] = Array.from({ length: pageCount }, (_, page) => page);
  while (pages.length % PAGES_PER_SHEET !== 0) pages.splice(pageCount - closingPageCount, 0, undefined);

  const sides: SheetSide[] = [];
  while (pages.length > 0) {
    sides.push([pages.pop(), pages.shift()]);
    sides.push([pages.shift(), pages.pop()]);
  }
  return sides;
}

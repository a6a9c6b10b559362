import type { PagePoint } from '../../../music/index.js';
import { element } from './elements.js';
import type { Sheet } from './sheet.js';

/** Screen pixels for a point, at 100 %. */
export const ACTUAL_SIZE = 96 / 72;
export const SMALLEST = 0.2;
export const LARGEST = 8;
/** The largest scale until the user has chosen a zoom. */
const LARGEST_UNASKED = 1.25 * ACTUAL_SIZE;
/** The space around the pages and between two facing ones, as `.stack` in styles/pages.css. */
export const MARGIN = 14;
const GUTTER = 4;

export interface Layout {
  /** A scale, or what is to fit. */
  zoom: number | 'width' | 'page' | 'unasked';
  /** Whether facing pages stand side by side. */
  isSpread: boolean;
}

/** A scroll position that holds at any scale: the page at the top edge, how far down it, and how far across the PDF. */
export interface ViewPosition {
  page: number;
  down: number;
  across: number;
}

/** The sheets of one PDF, laid out. Positions are in pixels from its top left. */
export class Stack {
  readonly element: HTMLElement;
  scale = 1;
  readonly #widest: number;
  readonly #tallest: number;

  constructor(
    readonly sheets: Sheet[],
    firstPage: number,
  ) {
    this.#widest = Math.max(1, ...sheets.map(({ width }) => width));
    this.#tallest = Math.max(1, ...sheets.map(({ height }) => height));
    this.element = element('div', { className: 'stack waiting' }, ...sheets.map((sheet) => sheet.element));
    this.element.classList.toggle('starts-right', firstPage % 2 !== 0);
    this.element.style.setProperty('--widest', `${this.#widest}px`);
  }

  /** Returns whether anything moved. */
  arrange({ zoom, isSpread }: Layout, room: { width: number; height: number }): boolean {
    const widthOfEach = isSpread ? (room.width - 2 * MARGIN - GUTTER) / 2 : room.width - 2 * MARGIN;
    const toWidth = widthOfEach / this.#widest;
    const toHeight = (room.height - 2 * MARGIN) / this.#tallest;
    const fits = { width: toWidth, page: Math.min(toWidth, toHeight), unasked: Math.min(toWidth, LARGEST_UNASKED) };
    const scale = Math.min(LARGEST, Math.max(SMALLEST, typeof zoom === 'number' ? zoom : fits[zoom]));
    const hasMoved = scale !== this.scale || isSpread !== this.element.classList.contains('spread');
    this.scale = scale;
    this.element.style.setProperty('--scale', String(scale));
    this.element.classList.toggle('spread', isSpread);
    return hasMoved;
  }

  within(top: number, bottom: number): Sheet[] {
    return this.sheets.filter(
      ({ element }) => element.offsetTop < bottom && element.offsetTop + element.offsetHeight > top,
    );
  }

  /** The page at a height. Of two facing pages it is `preferred`, or else the left one. */
  pageAt(height: number, preferred = 0): number {
    const tops = this.sheets.map(({ element }) => element.offsetTop);
    const top = tops.findLast((each) => each <= height) ?? tops[0];
    return tops[preferred] === top ? preferred : tops.indexOf(top ?? 0);
  }

  /** The page that starts the row after, or before, the one at the top of the pane. A row is a page or a spread. */
  pageBeside(scrollTop: number, paneHeight: number, step: 1 | -1): number | undefined {
    const tops = this.sheets.map(({ element }) => element.offsetTop);
    const rowTops = [...new Set(tops)];
    const present = this.pageAt(scrollTop + Math.min(paneHeight, this.#tallest * this.scale) / 3);
    const top = rowTops[rowTops.indexOf(tops[present] ?? 0) + step];
    return top === undefined ? undefined : tops.indexOf(top);
  }

  positionOf({ page, x, y }: PagePoint): { top: number; left: number } | undefined {
    const sheet = this.sheets[page]?.element;
    return sheet && { top: sheet.offsetTop + y * sheet.offsetHeight, left: sheet.offsetLeft + x * sheet.offsetWidth };
  }

  viewPositionAt({ top, left }: { top: number; left: number }, paneWidth: number): ViewPosition {
    const page = this.pageAt(top + MARGIN);
    const { offsetTop = 0, offsetHeight = 1 } = this.sheets[page]?.element ?? {};
    const down = (top + MARGIN - offsetTop) / offsetHeight;
    return { page, down, across: (left + paneWidth / 2) / this.element.offsetWidth };
  }

  scrollFor({ page, down, across }: ViewPosition, paneWidth: number): { top: number; left: number } {
    const { top = this.element.offsetHeight } = this.positionOf({ page, x: 0, y: down }) ?? {};
    return { top: Math.round(top - MARGIN), left: Math.round(across * this.element.offsetWidth - paneWidth / 2) };
  }
}

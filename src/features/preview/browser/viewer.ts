import type { PagePoint } from '../../../music/index.js';
import type { Pages, Pdf } from '../protocol.js';
import { type Bookmark, type Memory, startIn } from './bookmark.js';
import type { LinkActions } from './link-layer.js';
import { type Change, centreOf } from './notes.js';
import { type OpenPdf, openAtChange } from './pdf.js';
import { inView, Scroller } from './scroller.js';
import { Sheet } from './sheet.js';
import { ACTUAL_SIZE, type Layout, MARGIN, Stack } from './stack.js';

const ZOOM_STEP = 1.2;

/** Ignores the error of work on a PDF that has been closed meanwhile. */
const ignore = (): void => {};

/** Shows one PDF. The next is drawn out of sight, so that the page never goes blank. */
export class Viewer {
  /** New pages or another PDF are on the screen, or the view was cleared. */
  onShown = (): void => {};
  /** A note's link, whose centre is given, got a click or Enter with Shift held. */
  onShiftClick = (_point: PagePoint): void => {};
  /** The user scrolled or went to a page. */
  onUserScroll = (): void => {};
  /** The place or the layout may have changed, for any reason. */
  onMoved = (): void => {};

  /** While set, a pane that only gets taller or shorter does not fit its pages anew. */
  holdsScale = false;

  readonly #pane: HTMLElement;
  readonly #scroller: Scroller;
  #open?: { pages: Pages; pdf: OpenPdf; stack: Stack; change?: PagePoint };
  #layout: Layout;
  /** Where the view was before a reload, until it has pages again. */
  #recalled?: Bookmark;
  #pageAskedFor = 0;
  #lastWidth = 0;

  /** `room` holds the pane and the strip above it, if the pane can have one. */
  constructor(pane: HTMLElement, room = pane, memory?: Memory) {
    this.#pane = pane;
    this.#scroller = new Scroller(pane, room, () => this.onUserScroll());
    this.#layout = memory?.layout ?? { zoom: 'unasked', isSpread: false };
    this.#recalled = memory?.bookmark;
    pane.addEventListener('scroll', () => this.#refresh());
    new ResizeObserver(() => this.#resized()).observe(pane);
  }

  get shown(): { pages: Pages; pdf: Pdf; change?: PagePoint } | undefined {
    return this.#open && { pages: this.#open.pages, pdf: this.#open.pdf.served, change: this.#open.change };
  }

  get openPdf(): OpenPdf | undefined {
    return this.#open?.pdf;
  }

  get memory(): Memory {
    if (!this.#open) return { layout: this.#layout, bookmark: this.#recalled };
    const { pages, pdf, stack } = this.#open;
    const { score, excerpt, editNumber } = pages;
    const position = stack.viewPositionAt(this.#scroller.position, this.#pane.clientWidth);
    return { layout: this.#layout, bookmark: { score, excerpt, editNumber, pdfIndex: pdf.index, position } };
  }

  /** For the toolbar. `page` counts from 1, and `size` is 1 at 100 %. */
  get status(): { page: number; count: number; size: number; layout: Layout } {
    const stack = this.#open?.stack;
    const page = stack?.pageAt(this.#pane.scrollTop + this.#pane.clientHeight / 3, this.#pageAskedFor) ?? 0;
    const size = stack ? stack.scale / ACTUAL_SIZE : 1;
    return { page: page + 1, count: stack?.sheets.length ?? 0, size, layout: this.#layout };
  }

  /** Without `wantedIndex`, it stays in its PDF unless a new change is in another. */
  async show(pages: Pages, wantedIndex?: number): Promise<void> {
    const start = startIn(pages, this.memory.bookmark, wantedIndex);
    const page = start.keepsPosition && this.#open ? this.status.page - 1 : start.position.page;
    const { pdf, change } = await openAtChange(pages, { pdfIndex: start.pdfIndex, page }, start.followsChange);
    const point = change && centreOf(change.page, change.note.box);
    const stack = this.#stackFor(pages, pdf, change);
    const destination = () => {
      const { position } = startIn(pages, this.memory.bookmark, pdf.index);
      const { width, height } = this.#scroller.size;
      const { top, left } = stack.scrollFor(position, width);
      const target = start.followsChange && point && stack.positionOf(point);
      return target ? { top: inView(target.top, top, height), left: inView(target.left, left, width) } : { top, left };
    };

    this.#pane.append(stack.element);
    stack.arrange(this.#layout, this.#scroller.size);
    const { height } = this.#scroller.size;
    const top = Math.min(destination().top, stack.element.offsetHeight - height);
    try {
      await Promise.all(stack.within(top, top + height).map((sheet) => sheet.draw(stack.scale)));
    } catch (error) {
      stack.element.remove();
      void pdf.close();
      throw error;
    }

    // The user may have scrolled or zoomed meanwhile.
    stack.arrange(this.#layout, this.#scroller.size);
    const position = destination();
    this.#close();
    stack.element.classList.remove('waiting');
    this.#open = { pages, pdf, stack, change: point };
    this.#scroller.position = position;
    this.#refresh();
    this.onShown();
    void this.#addAllText(stack);
  }

  clear(): void {
    if (!this.#open) return;
    this.#close();
    this.#scroller.scrollTo({ top: 0, left: 0 });
    this.onMoved();
    this.onShown();
  }

  zoomBy(steps: number): void {
    if (this.#open) this.arrange({ zoom: this.#open.stack.scale * ZOOM_STEP ** steps });
  }

  /** What is in the middle of the top edge stays there. */
  arrange(change: Partial<Layout>): void {
    const { bookmark } = this.memory;
    const { page } = this.status;
    const stack = this.#open?.stack;
    this.#layout = { ...this.#layout, ...change };
    if (bookmark && stack?.arrange(this.#layout, this.#scroller.size)) {
      this.#scroller.position = stack.scrollFor(bookmark.position, this.#pane.clientWidth);
    }
    const shouldShowWholePage = this.#layout.zoom === 'page' && Object.keys(change).length > 0;
    if (shouldShowWholePage) this.#scrollToPage(page - 1);
    this.#refresh();
  }

  /** Keeps the pages where they are on the screen while `toggleStrip` moves the pane's top edge. */
  holdStill(toggleStrip: () => void): void {
    const { position } = this.#scroller;
    toggleStrip();
    this.#scroller.position = position;
    this.#refresh();
  }

  /** `page` counts from 1. */
  goTo(page: number): void {
    this.#scrollToPage(Math.min(page, this.status.count) - 1);
    this.#refresh();
    this.onUserScroll();
  }

  /** Goes on or back by one page, or by one spread. */
  turn(step: 1 | -1): void {
    const page = this.#open?.stack.pageBeside(this.#pane.scrollTop, this.#pane.clientHeight, step);
    if (page !== undefined) this.goTo(page + 1);
  }

  get scrollsSideways(): boolean {
    return this.#pane.scrollWidth > this.#pane.clientWidth;
  }

  /** The smallest note link at a point or close to it. A page has links only while it is in view. */
  linkAt({ page, x, y }: PagePoint): HTMLAnchorElement | undefined {
    return this.#open?.stack.sheets[page]?.linkAt(x, y);
  }

  /** Scrolls to a point if it is out of view or near an edge. */
  reveal(point: PagePoint): void {
    const position = this.#open?.stack.positionOf(point);
    if (position) this.#scroller.reveal(position);
  }

  #resized(): void {
    const isSameWidth = this.#pane.clientWidth === this.#lastWidth;
    this.#lastWidth = this.#pane.clientWidth;
    if (this.holdsScale && isSameWidth) this.#refresh();
    else this.arrange({});
  }

  #scrollToPage(page: number): void {
    const corner = this.#open?.stack.positionOf({ page, x: 0, y: 0 });
    if (!corner) return;
    this.#pageAskedFor = page;
    this.#scroller.scrollTo({ top: corner.top - MARGIN });
  }

  #stackFor(pages: Pages, pdf: OpenPdf, change?: Change): Stack {
    const found = change ? [{ ...change.note, from: change.note.char, text: ' ' }] : [];
    const actions: LinkActions = {
      shiftClick: (point) => this.onShiftClick(point),
      follow: async (destination) => {
        const page = await pdf.pageOf(destination);
        if (page === undefined) return;
        // The link goes away with its page, and the keys would then scroll nothing.
        this.#pane.focus();
        this.goTo(page + 1);
      },
    };
    const sheets = pdf.pages.map((page) => new Sheet(page, [...pages.changed, ...found], actions));
    return new Stack(sheets, pdf.served.firstPage);
  }

  #close(): void {
    for (const sheet of this.#open?.stack.sheets ?? []) sheet.erase();
    this.#open?.stack.element.remove();
    void this.#open?.pdf.close();
    this.#open = undefined;
    this.#recalled = undefined;
  }

  /** Draws what is in view or half a screen from it, and lets go of the rest. */
  #refresh(): void {
    const stack = this.#open?.stack;
    if (stack) {
      const { top } = this.#scroller.position;
      const { height } = this.#scroller.size;
      const near = stack.within(top - height / 2, top + 1.5 * height);
      for (const sheet of stack.sheets) {
        if (near.includes(sheet)) Promise.all([sheet.draw(stack.scale), sheet.addText()]).catch(ignore);
        else sheet.erase();
      }
    }
    this.onMoved();
  }

  async #addAllText(stack: Stack): Promise<void> {
    for (const sheet of stack.sheets) {
      if (this.#open?.stack === stack) await sheet.addText().catch(ignore);
    }
  }
}

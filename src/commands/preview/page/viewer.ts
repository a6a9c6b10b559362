import { GlobalWorkerOptions, getDocument, type PDFPageProxy, PDFWorker } from 'pdfjs-dist/legacy/build/pdf.mjs';
import type { Pages } from '../protocol.js';
import { byId, element } from './elements.js';
import { type Change, findChange } from './notes.js';
import { Sheet } from './sheet.js';

GlobalWorkerOptions.workerSrc = 'worker.js';
const worker = new PDFWorker();

/** Screen pixels for a point, at 100 %. */
const ACTUAL_SIZE = 96 / 72;
const SMALLEST = 0.2;
const LARGEST = 8;
/** The largest scale until the user has chosen a zoom. */
const LARGEST_UNASKED = 1.25 * ACTUAL_SIZE;
const STEP = 1.2;
const MARGINS = 28;

interface Book {
  index: number;
  pages: PDFPageProxy[];
  links: string[];
  close(): Promise<void>;
}

/** Shows one PDF. The next is drawn out of sight, so that the page never goes blank. */
export class Viewer {
  readonly #pane = byId('pages');
  #sheets: Sheet[] = [];
  #shown?: { pages: Pages; book: Book };
  #zoom: number | 'fit' | 'unasked' = 'unasked';
  #scale = 1;
  /** Where the whole score was, in points, while an excerpt stands in for it. */
  #place = { top: 0, page: 0 };

  constructor(private readonly onChange: (page: number, count: number, zoom: number, fits: boolean) => void) {
    this.#pane.addEventListener('scroll', () => this.#refresh());
    new ResizeObserver(() => this.zoomTo(this.#zoom)).observe(this.#pane);
  }

  /** Without `wanted`, it stays in its book unless the change is in another. Returns the book that it shows. */
  async show(pages: Pages, wanted?: number): Promise<number> {
    const old = this.#shown;
    const isSameScore = old?.pages.score === pages.score;
    const first = wanted ?? (isSameScore && old.book.index < pages.books.length ? old.book.index : 0);
    if (!isSameScore || wanted !== undefined) this.#place = { top: 0, page: 0 };
    else if (!old.pages.excerpt) this.#place = { top: this.#pane.scrollTop / this.#scale, page: this.#pageInView() };

    const { book, change } = await this.#openBook(pages, first, wanted === undefined);
    const found = change ? [{ ...change.note, from: change.note.char, text: ' ' }] : [];
    const sheets = book.pages.map((page) => new Sheet(page, [...pages.changed, ...found]));
    const scale = this.#scaleFor(sheets);
    const stack = element('div', { className: 'book waiting' }, ...sheets.map((sheet) => sheet.element));
    stack.style.setProperty('--scale', String(scale));
    this.#pane.append(stack);
    const { clientHeight, clientWidth, scrollLeft, scrollTop } = this.#pane;
    const isSameExcerpt = isSameScore && old.pages.excerpt === pages.excerpt;
    const place = { top: this.#place.top * scale, left: scrollLeft };
    if (pages.excerpt) place.top = isSameExcerpt ? scrollTop : 0;
    const target = change && sheets[change.page]?.element;
    if (change && target) {
      place.top = inView(target.offsetTop + change.note.box.top * target.offsetHeight, place.top, clientHeight);
      place.left = inView(target.offsetLeft + change.note.box.left * target.offsetWidth, place.left, clientWidth);
    }
    const from = Math.min(place.top, stack.offsetHeight - clientHeight);
    await Promise.all(within(sheets, from, from + clientHeight).map((sheet) => sheet.draw(scale))).catch((error) => {
      stack.remove();
      void book.close();
      throw error;
    });

    this.clear(stack);
    stack.classList.remove('waiting');
    [this.#sheets, this.#scale, this.#shown] = [sheets, scale, { pages, book }];
    this.#pane.scrollTo(place);
    this.zoomTo(this.#zoom);
    void this.#addAllText(sheets);
    return book.index;
  }

  /** Opens the book `first`. With `followsChange`, it takes another book if only that one shows the last save. */
  async #openBook(pages: Pages, first: number, followsChange: boolean): Promise<{ book: Book; change?: Change }> {
    const book = await open(pages, first);
    const change = await findChange(book, pages.changed, this.#place.page);
    if (change || !followsChange || pages.changed.length === 0) return { book, change };
    for (const index of [...pages.books.keys()].filter((each) => each !== first)) {
      const other = await open(pages, index);
      const changeThere = await findChange(other, pages.changed, 0);
      await (changeThere ? book : other).close();
      if (changeThere) return { book: other, change: changeThere };
    }
    return { book };
  }

  clear(...kept: HTMLElement[]): void {
    for (const sheet of this.#sheets.splice(0)) sheet.erase();
    void this.#shown?.book.close();
    this.#shown = undefined;
    this.#pane.replaceChildren(...kept);
  }

  zoomBy(steps: number): void {
    this.zoomTo(Math.min(LARGEST, Math.max(SMALLEST, this.#scale * STEP ** steps)));
  }

  /** What is in the middle of the top edge stays there. */
  zoomTo(zoom: number | 'fit' | 'unasked'): void {
    const pane = this.#pane;
    const [middle, top] = [
      (pane.scrollLeft + pane.clientWidth / 2) / pane.scrollWidth,
      pane.scrollTop / pane.scrollHeight,
    ];
    this.#zoom = zoom;
    const scale = this.#scaleFor(this.#sheets);
    if (scale !== this.#scale) {
      this.#scale = scale;
      this.#sheets[0]?.element.parentElement?.style.setProperty('--scale', String(scale));
      pane.scrollTo(middle * pane.scrollWidth - pane.clientWidth / 2, top * pane.scrollHeight);
    }
    this.#refresh();
  }

  goTo(page: number): void {
    const sheet = this.#sheets[Math.min(page, this.#sheets.length) - 1];
    if (sheet) this.#pane.scrollTop = sheet.element.offsetTop - MARGINS / 2;
    this.#refresh();
  }

  #scaleFor(sheets: Sheet[]): number {
    if (typeof this.#zoom === 'number') return this.#zoom;
    const fit = Math.max(
      SMALLEST,
      (this.#pane.clientWidth - MARGINS) / Math.max(1, ...sheets.map(({ width }) => width)),
    );
    return Math.min(fit, this.#zoom === 'fit' ? LARGEST : LARGEST_UNASKED);
  }

  #pageInView(): number {
    const line = this.#pane.scrollTop + this.#pane.clientHeight / 3;
    return Math.max(
      0,
      this.#sheets.findLastIndex(({ element }) => element.offsetTop <= line),
    );
  }

  /** Draws what is in view or half a screen from it, and lets go of the rest. */
  #refresh(): void {
    const { scrollTop, clientHeight } = this.#pane;
    const near = within(this.#sheets, scrollTop - clientHeight / 2, scrollTop + 1.5 * clientHeight);
    for (const sheet of this.#sheets) {
      if (near.includes(sheet)) Promise.all([sheet.draw(this.#scale), sheet.addText()]).catch(ignore);
      else sheet.erase();
    }
    this.onChange(this.#pageInView() + 1, this.#sheets.length, this.#scale / ACTUAL_SIZE, this.#zoom === 'fit');
  }

  async #addAllText(sheets: Sheet[]): Promise<void> {
    for (const sheet of [...sheets]) {
      if (this.#sheets === sheets) await sheet.addText().catch(ignore);
    }
  }
}

/** Ignores the error of work on a PDF that has been closed meanwhile. */
const ignore = (): void => {};

async function open({ books }: Pages, index: number): Promise<Book> {
  const response = await fetch(books[index]?.url ?? '');
  if (!response.ok) throw new Error('mkly no longer has it');
  const data = await response.arrayBuffer();
  const links = new TextDecoder('latin1').decode(data).match(/textedit:[^)\s]*/g) ?? [];
  const task = getDocument({ data, worker, isEvalSupported: false, useWasm: false });
  const pdf = await task.promise;
  const pages = await Promise.all(Array.from({ length: pdf.numPages }, (_, number) => pdf.getPage(number + 1)));
  return { index, pages, links, close: () => task.destroy() };
}

const within = (sheets: Sheet[], top: number, bottom: number): Sheet[] =>
  sheets.filter(({ element }) => element.offsetTop < bottom && element.offsetTop + element.offsetHeight > top);

/** The scroll position that shows a point. It stays at `start`, unless the point is near an edge or out of view. */
function inView(point: number, start: number, size: number): number {
  return point > start + size / 10 && point < start + size * 0.9 ? start : Math.max(0, point - size / 2);
}

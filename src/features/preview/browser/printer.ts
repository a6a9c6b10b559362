// A browser that prints from its menu does not wait for the page, and PDF.js cannot draw at once.
// So each page of a short score is drawn beforehand, while mkly is idle, and kept as a compressed picture.
import type { PDFPageProxy, RenderTask } from 'pdfjs-dist';
import { byId, element } from './elements.js';
import type { OpenPdf } from './pdf.js';
import { showNotice } from './requests.js';
import { MOST_PIXELS } from './sheet.js';

const DOTS_PER_POINT = 300 / 72;
/** The time left to the screen's own drawing before the pictures are begun. */
const DELAY_MS = 200;
/** A longer score is drawn only on request. After each save, 108 pages would cost 17 s and 300 MB. */
const MOST_PAGES_UNASKED = 24;

/** Keeps the pages on the screen ready to print. */
export class Printer {
  readonly #printout = byId('printout');
  readonly #paperSizes = new CSSStyleSheet();
  #pdf?: OpenPdf;
  #pictures: HTMLImageElement[] = [];
  #isPaused = false;
  /** What the reader of the printed pages must know about them, if anything. */
  #caveat = '';
  /** What to do once the pictures are ready. While there is something, the work does not pause. */
  #whenReady?: () => void;
  #isWorking = false;
  #drawing?: RenderTask;
  #timer?: number;

  constructor() {
    document.adoptedStyleSheets = [this.#paperSizes];
    addEventListener('beforeprint', () => this.#beforePrint());
    addEventListener('afterprint', () => byId('print-note').replaceChildren());
  }

  /** While `isPaused`, the processor is left to LilyPond and the screen. */
  update(pdf: OpenPdf | undefined, isPaused: boolean, caveat: string): void {
    const isOther = pdf !== this.#pdf;
    this.#pdf = pdf;
    this.#isPaused = isPaused;
    this.#caveat = caveat;
    if (isOther) this.#discard();
    if (isOther || !this.#mayWork) this.#drawing?.cancel();
    clearTimeout(this.#timer);
    this.#timer = setTimeout(() => this.#work(), DELAY_MS);
  }

  /** Opens the browser's print dialog as soon as the pictures are ready. */
  print(): void {
    if (!this.#pdf) {
      showNotice('There are no pages to print yet.');
      return;
    }
    this.#hurry(() => {
      showNotice('');
      window.print();
    });
  }

  /** Forgets a wish to print. */
  cancel(): void {
    this.#whenReady = undefined;
  }

  get #isReady(): boolean {
    return this.#pictures.length === this.#pdf?.pages.length;
  }

  get #mayWork(): boolean {
    if (this.#whenReady) return true;
    return !this.#isPaused && (this.#pdf?.pages.length ?? 0) <= MOST_PAGES_UNASKED;
  }

  #beforePrint(): void {
    const note = byId('print-note');
    if (this.#isReady) {
      note.textContent = this.#caveat;
    } else if (this.#pdf) {
      note.textContent = 'mkly is still preparing the pages for printing. Cancel this, and print again in a moment.';
      if (!this.#whenReady) this.#hurry(() => showNotice('The pages are ready to print now.'));
    } else {
      note.textContent = 'There are no pages to print yet.';
    }
  }

  #hurry(whenReady: () => void): void {
    this.#whenReady = whenReady;
    void this.#work();
  }

  #discard(): void {
    for (const picture of this.#pictures.splice(0)) picture.remove();
    this.#printout.classList.remove('ready');
    this.#paperSizes.replaceSync('');
  }

  async #work(): Promise<void> {
    if (this.#isWorking) return;
    this.#isWorking = true;
    try {
      while (this.#pdf && !this.#isReady && this.#mayWork) await this.#addNextPicture(this.#pdf);
    } catch (error) {
      if (this.#whenReady)
        showNotice(`The pages could not be printed: ${(error as Error).message}. Save the PDF instead.`);
      this.cancel();
    }
    this.#isWorking = false;
    const whenReady = this.#whenReady;
    this.cancel();
    if (this.#isReady) whenReady?.();
  }

  async #addNextPicture(pdf: OpenPdf): Promise<void> {
    const index = this.#pictures.length;
    const page = pdf.pages[index] as PDFPageProxy;
    if (this.#whenReady) showNotice(`Preparing to print: page ${index + 1} of ${pdf.pages.length}. Esc cancels.`);
    const picture = await this.#pictureOf(page).catch((error: Error) => {
      if (pdf === this.#pdf && error.name !== 'RenderingCancelledException') throw error;
    });
    if (!picture || pdf !== this.#pdf) return;
    this.#pictures.push(this.#printout.appendChild(picture));
    if (!this.#isReady) return;
    this.#paperSizes.replaceSync(pdf.pages.map(paperRuleFor).join('\n'));
    this.#printout.classList.add('ready');
  }

  async #pictureOf(page: PDFPageProxy): Promise<HTMLImageElement> {
    const { width, height } = page.getViewport({ scale: 1 });
    const viewport = page.getViewport({ scale: Math.min(DOTS_PER_POINT, Math.sqrt(MOST_PIXELS / width / height)) });
    const canvas = element('canvas', { width: Math.round(viewport.width), height: Math.round(viewport.height) });
    // PDF.js would ask for an opaque canvas, on which letters get coloured edges that are meant for a screen.
    canvas.getContext('2d', { willReadFrequently: true });
    try {
      this.#drawing = page.render({ canvas, viewport, annotationMode: 0 });
      await this.#drawing.promise;
      const picture = element('img', { alt: '', src: await addressOf(canvas) });
      await new Promise((resolve, reject) => {
        picture.onload = resolve;
        picture.onerror = () => reject(new Error('the browser could not make a picture of one'));
      });
      // A picture that is a hair larger than its paper would spill onto another sheet.
      picture.style.width = `${Math.floor(width - 0.25)}pt`;
      picture.style.height = `${Math.floor(height - 0.25)}pt`;
      picture.style.setProperty('page', paperNameOf(page));
      return picture;
    } finally {
      this.#drawing = undefined;
      canvas.width = 0;
      page.cleanup();
    }
  }
}

function paperNameOf(page: PDFPageProxy): string {
  const { width, height } = page.getViewport({ scale: 1 });
  return `paper-${Math.round(width)}-${Math.round(height)}`;
}

/** The first page's paper is also the default, for browsers that have no named pages. */
function paperRuleFor(page: PDFPageProxy, index: number): string {
  const { width, height } = page.getViewport({ scale: 1 });
  const paper = `{ size: ${width}pt ${height}pt; margin: 0 }`;
  return `${index === 0 ? `@page ${paper}` : ''} @page ${paperNameOf(page)} ${paper}`;
}

/** A canvas as a PNG in a `data:` address. Unlike `toDataURL`, this does not hold up the page. */
function addressOf(canvas: HTMLCanvasElement): Promise<string> {
  return new Promise((resolve, reject) => {
    const reader = new FileReader();
    reader.onload = () => resolve(reader.result as string);
    reader.onerror = () => reject(reader.error);
    canvas.toBlob((blob) => (blob ? reader.readAsDataURL(blob) : reject(new Error('the browser is out of memory'))));
  });
}

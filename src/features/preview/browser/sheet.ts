import type { PDFPageProxy, RenderTask } from 'pdfjs-dist';
import type { TextContent } from 'pdfjs-dist/types/src/display/api.js';
import type { Pages } from '../protocol.js';
import { element } from './elements.js';
import { type LinkActions, LinkLayer } from './link-layer.js';

const SVG = 'http://www.w3.org/2000/svg';
/** The largest canvas that every browser accepts. */
export const MOST_PIXELS = 2 ** 24;

/** One page. It has pixels and links only while it is in view. It keeps its text, so that the browser can search it. */
export class Sheet {
  readonly element = element('div', { className: 'sheet' });
  readonly width: number;
  readonly height: number;
  #canvas = element('canvas', { width: 0 });
  #links?: LinkLayer;
  #drawing?: { scale: number; task: RenderTask };
  #hasText = false;

  constructor(
    private readonly page: PDFPageProxy,
    private readonly changed: Pages['changed'],
    private readonly actions: LinkActions,
  ) {
    ({ width: this.width, height: this.height } = page.getViewport({ scale: 1 }));
    this.element.style.width = `calc(var(--scale) * ${this.width}px)`;
    this.element.style.height = `calc(var(--scale) * ${this.height}px)`;
    this.element.append(this.#canvas);
  }

  /** The old pixels stay, stretched, until the new ones are ready. */
  async draw(zoom: number): Promise<void> {
    const scale = Math.min(zoom * devicePixelRatio, Math.sqrt(MOST_PIXELS / this.width / this.height));
    if (this.#drawing?.scale === scale) return;
    this.#drawing?.task.cancel();
    const viewport = this.page.getViewport({ scale });
    const canvas = element('canvas', { width: Math.round(viewport.width), height: Math.round(viewport.height) });
    const task = this.page.render({ canvas, viewport, annotationMode: 0 });
    this.#drawing = { scale, task };
    try {
      await task.promise;
      this.#canvas.replaceWith(canvas);
      this.#canvas.width = 0;
      this.#canvas = canvas;
      await this.#addLinks();
    } catch (error) {
      if ((error as Error).name !== 'RenderingCancelledException') throw error;
    }
  }

  erase(): void {
    if (!this.#drawing) return;
    this.#drawing?.task.cancel();
    this.#links?.element.remove();
    [this.#drawing, this.#links, this.#canvas.width] = [undefined, undefined, 0];
    this.page.cleanup();
  }

  async addText(): Promise<void> {
    if (this.#hasText) return;
    this.#hasText = true;
    const layer = document.createElementNS(SVG, 'svg');
    layer.setAttribute('viewBox', `0 0 ${this.width} ${this.height}`);
    const fromPdf = new DOMMatrix(this.page.getViewport({ scale: 1 }).transform);
    for (const item of await textItemsOf(this.page)) {
      // Most of a page's "text" is note heads.
      if (!('str' in item) || !/[\p{L}\p{N}]/u.test(item.str)) continue;
      const size = Math.hypot(item.transform[0], item.transform[1]);
      const { a, b, c, d, e, f } = fromPdf.multiply(new DOMMatrix(item.transform)).scale(1 / size, -1 / size);
      const text = layer.appendChild(document.createElementNS(SVG, 'text'));
      const attributes = { transform: `matrix(${[a, b, c, d, e, f]})`, 'font-size': size, textLength: item.width };
      for (const [name, value] of Object.entries(attributes)) text.setAttribute(name, String(value));
      text.textContent = item.str;
    }
    this.#canvas.after(layer);
  }

  linkAt(x: number, y: number): HTMLAnchorElement | undefined {
    return this.#links?.linkAt(x, y);
  }

  async #addLinks(): Promise<void> {
    if (this.#links) return;
    this.#links = new LinkLayer(this.page, this.actions);
    this.element.append(this.#links.element);
    await this.#links.fill(this.changed);
  }
}

/** PDF.js's own `getTextContent` iterates over this stream with `for await`, which WebKit lacks. */
async function textItemsOf(page: PDFPageProxy): Promise<TextContent['items']> {
  const reader = (page.streamTextContent() as ReadableStream<TextContent>).getReader();
  const items: TextContent['items'] = [];
  for (let chunk = await reader.read(); !chunk.done; chunk = await reader.read()) items.push(...chunk.value.items);
  return items;
}

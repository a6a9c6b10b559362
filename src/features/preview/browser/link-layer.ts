import type { PDFPageProxy } from 'pdfjs-dist';
import type { PagePoint } from '../../../music/index.js';
import type { Pages } from '../protocol.js';
import { element } from './elements.js';
import { type Box, centreOf, isWrittenIn, linksOn, type Note, type PageLink } from './notes.js';
import { linkTo } from './requests.js';

/** How far from a link, in PDF points, a spot still counts as that link's. */
const REACH = 4;

export interface LinkActions {
  shiftClick(point: PagePoint): void;
  follow(destination: PageLink['destination']): void;
}

/** The links that lie over one page. */
export class LinkLayer {
  readonly element = element('div', { className: 'links' });
  readonly #size: { width: number; height: number };
  /** From the largest to the smallest. */
  #notes: { box: Box; link: HTMLAnchorElement }[] = [];

  constructor(
    private readonly page: PDFPageProxy,
    private readonly actions: LinkActions,
  ) {
    this.#size = page.getViewport({ scale: 1 });
    // Shift and a press would select the text up to there.
    this.element.onmousedown = (event) => {
      if (event.shiftKey) event.preventDefault();
    };
  }

  async fill(changed: Pages['changed']): Promise<void> {
    const { notes, pageLinks } = await linksOn(this.page);
    // A slur must not cover the notes below it.
    notes.sort((one, other) => areaOf(other.box) - areaOf(one.box));
    this.#notes = notes.map((note) => ({ box: note.box, link: this.#addNote(note, isWrittenIn(changed, note)) }));
    for (const pageLink of pageLinks) this.#addPageLink(pageLink);
  }

  /** The smallest note link that holds the spot, or else the nearest within reach. */
  linkAt(x: number, y: number): HTMLAnchorElement | undefined {
    let nearest: HTMLAnchorElement | undefined;
    let least = REACH ** 2;
    for (const { box, link } of this.#notes) {
      const across = Math.max(0, box.left - x, x - box.left - box.width) * this.#size.width;
      const down = Math.max(0, box.top - y, y - box.top - box.height) * this.#size.height;
      const distanceSquared = across ** 2 + down ** 2;
      if (distanceSquared > least) continue;
      nearest = link;
      least = distanceSquared;
    }
    return nearest;
  }

  #addNote({ box, ...at }: Note, isChanged: boolean): HTMLAnchorElement {
    const link = linkTo(at, () => this.actions.shiftClick(centreOf(this.page.pageNumber - 1, box)));
    link.classList.toggle('changed', isChanged);
    this.#add(link, box);
    return link;
  }

  #addPageLink({ destination, box }: PageLink): void {
    const link = element('a', { href: '#', className: 'to-page', title: 'Go to that page', draggable: false });
    link.onclick = (event) => {
      event.preventDefault();
      this.actions.follow(destination);
    };
    this.#add(link, box);
  }

  #add(link: HTMLAnchorElement, box: Box): void {
    for (const [side, part] of Object.entries(box)) link.style.setProperty(side, `${100 * part}%`);
    this.element.append(link);
  }
}

const areaOf = ({ width, height }: Box): number => width * height;

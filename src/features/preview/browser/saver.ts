import type { Pdf } from '../protocol.js';
import { element } from './elements.js';
import { hideNotice, showNotice } from './requests.js';

const WAITING = 'The file will be saved as soon as it is ready. Esc cancels.';
const OLD = 'Nothing was saved: the score has failed, so these pages are older than your last change.';
const NONE = 'Nothing was saved: this score has no pages.';

/** What there is to save of the score that the user chose. */
interface Offer {
  /** The PDF on the screen, unless that is another score's. */
  pdf?: Pdf;
  /** Whether newer pages are on their way. */
  isBusy: boolean;
  hasFailed: boolean;
}

type Download = (pdf: Pdf) => void;

/** Saves files for the user. It waits for pages that are on their way, and gives old ones only when asked again. */
export class Saver {
  #offer: Offer = { isBusy: true, hasFailed: false };
  readonly #waiting = new Set<Download>();

  update(offer: Offer): void {
    this.#offer = offer;
    if (offer.isBusy) hideNotice(OLD, NONE);
    else if (this.#waiting.size > 0) this.#saveWaiting();
  }

  save(download: Download): void {
    this.#waiting.add(download);
    if (this.#offer.isBusy) showNotice(WAITING, { stays: true });
    else this.#saveWaiting();
  }

  /** Forgets all wishes to save. */
  cancel(): void {
    this.#waiting.clear();
    hideNotice(WAITING, OLD, NONE);
  }

  #saveWaiting(): void {
    const { pdf, hasFailed } = this.#offer;
    const downloads = [...this.#waiting];
    this.cancel();
    if (!pdf) {
      showNotice(NONE);
      return;
    }
    const downloadAll = (event?: Event): void => {
      event?.preventDefault();
      hideNotice(OLD);
      for (const download of downloads) download(pdf);
    };
    const action = element('a', { href: '#', onclick: downloadAll }, 'Save the old version');
    if (hasFailed) showNotice(OLD, { stays: true, action });
    else downloadAll();
  }
}

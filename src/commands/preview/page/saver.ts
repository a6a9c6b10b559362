import type { Book } from '../protocol.js';
import { byId, element } from './elements.js';
import { hideNotice, showNotice } from './requests.js';

const WAITING = 'The PDF will be saved as soon as it is ready. Esc cancels.';
const OLD = 'Nothing was saved: the score has failed, so these pages are older than your last change.';
const NONE = 'Nothing was saved: this score has no pages.';

/** What there is to save of the score that the user chose. */
interface Offer {
  /** The book on the screen, unless that is another score's. */
  book?: Book;
  /** Whether newer pages are on their way. */
  isBusy: boolean;
  hasFailed: boolean;
}

/** The Save link. It waits for pages that are on their way, and gives old ones only when asked again. */
export class Saver {
  #offer: Offer = { isBusy: true, hasFailed: false };
  #isWaiting = false;

  constructor() {
    byId('save').onclick = (event) => {
      event.preventDefault();
      this.#save();
    };
  }

  update(offer: Offer): void {
    this.#offer = offer;
    if (offer.isBusy) hideNotice(OLD, NONE);
    else if (this.#isWaiting) this.#save();
  }

  /** Forgets a wish to save. */
  cancel(): void {
    this.#isWaiting = false;
    hideNotice(WAITING, OLD, NONE);
  }

  #save(): void {
    const { book, isBusy, hasFailed } = this.#offer;
    this.cancel();
    this.#isWaiting = isBusy;
    if (isBusy) showNotice(WAITING, { stays: true });
    else if (!book) showNotice(NONE);
    else if (hasFailed) showNotice(OLD, { stays: true, action: this.#linkTo(book) });
    else this.#linkTo(book).click();
  }

  #linkTo({ cleanUrl, name }: Book): HTMLAnchorElement {
    return element('a', { href: cleanUrl, download: name, onclick: () => this.cancel() }, 'Save the old pages');
  }
}

import type { Head } from '../../../../music/index.js';
import type { Viewer } from '../viewer.js';

/** Marks the notes that sound, and scrolls to follow them. */
export class Highlighter {
  /** False once the user has scrolled. */
  isFollowing = true;
  #marked = new Set<HTMLAnchorElement>();
  #followed?: Head;

  /** A tall score does not fit the window, so it follows `part`, or the highest note while that part rests. */
  show(viewer: Viewer, sounding: readonly Head[], part = ''): void {
    const printed = sounding.filter(({ point }) => point);
    const [highest] = printed.toSorted((one, other) => (one.point?.y ?? 0) - (other.point?.y ?? 0));
    const followed = printed.findLast(({ parts }) => parts.includes(part)) ?? highest;
    if (this.isFollowing && followed?.point && followed !== this.#followed) viewer.reveal(followed.point);
    this.#followed = followed;
    this.#mark(printed.flatMap(({ point }) => (point && viewer.linkAt(point)) ?? []));
  }

  clear(): void {
    this.#followed = undefined;
    this.#mark([]);
  }

  #mark(links: readonly HTMLAnchorElement[]): void {
    const marked = new Set(links);
    for (const link of this.#marked) {
      if (!marked.has(link)) link.removeAttribute('aria-current');
    }
    for (const link of marked) {
      if (!this.#marked.has(link)) link.setAttribute('aria-current', 'true');
    }
    this.#marked = marked;
  }
}

interface Position {
  top: number;
  left: number;
}

/**
 * Scrolls a pane, and tells the user's scrolling from its own.
 * The pane's room is its own area and that of the strip above it, if one is open.
 */
export class Scroller {
  /** Where the pane was last put or seen. */
  #known: Position = { top: 0, left: 0 };

  constructor(
    private readonly pane: HTMLElement,
    private readonly room: HTMLElement,
    private readonly onUserScroll: () => void,
  ) {
    pane.addEventListener('scroll', () => this.#noticeUser());
  }

  get size(): { width: number; height: number } {
    return { width: this.pane.clientWidth, height: this.room.offsetHeight };
  }

  /** What would be at the room's top left. The strip does not change that as it comes and goes. */
  get position(): Position {
    return { top: this.pane.scrollTop - this.#stripHeight, left: this.pane.scrollLeft };
  }

  set position({ top, left }: Position) {
    this.scrollTo({ top: top + this.#stripHeight, left });
  }

  scrollTo(position: Partial<Position>): void {
    this.pane.scrollTo(position);
    this.#known = { top: this.pane.scrollTop, left: this.pane.scrollLeft };
  }

  reveal({ top, left }: Position): void {
    const { scrollTop, scrollLeft, clientHeight, clientWidth } = this.pane;
    const wanted = { top: inView(top, scrollTop, clientHeight), left: inView(left, scrollLeft, clientWidth) };
    if (wanted.top !== scrollTop || wanted.left !== scrollLeft) this.scrollTo(wanted);
  }

  get #stripHeight(): number {
    return this.room === this.pane ? 0 : this.pane.offsetTop;
  }

  #noticeUser(): void {
    const { scrollTop, scrollLeft, scrollHeight, scrollWidth, clientHeight, clientWidth } = this.pane;
    // When the pane grows, the browser scrolls back from beyond the end.
    const top = Math.min(this.#known.top, scrollHeight - clientHeight);
    const left = Math.min(this.#known.left, scrollWidth - clientWidth);
    this.#known = { top: scrollTop, left: scrollLeft };
    if (Math.abs(scrollTop - top) >= 1 || Math.abs(scrollLeft - left) >= 1) this.onUserScroll();
  }
}

/** The scroll position that shows a point. It stays at `start`, unless the point is near an edge or out of view. */
export function inView(point: number, start: number, size: number): number {
  return point > start + size / 10 && point < start + size * 0.9 ? start : Math.max(0, point - size / 2);
}

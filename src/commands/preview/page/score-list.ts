import type { State } from '../protocol.js';
import { byId, element } from './elements.js';
import { ask } from './requests.js';

/** As in page.css. */
const ROW_HEIGHT = 28;
const isNarrow = matchMedia('(width < 900px)');
const simplified = (text: string): string => text.normalize('NFD').replace(/\p{M}/gu, '').toLowerCase();

/** The list of scores, of which only the rows in view exist. */
export class ScoreList {
  readonly #panel = byId('scores');
  readonly #filter = byId<HTMLInputElement>('filter');
  readonly #list = byId('list');
  #all: string[] = [];
  #fitting: string[] = [];
  #state?: State;
  /** The row that Enter would choose. */
  #picked = 0;

  constructor() {
    byId('toggle').onclick = () => this.#setOpen(this.#panel.hidden === true);
    isNarrow.onchange = () => this.#setOpen(this.#all.length > 1 && !isNarrow.matches);
    this.#list.onscroll = () => this.#draw();
    new ResizeObserver(() => this.#draw()).observe(this.#panel);
    this.#filter.oninput = () => this.#applyFilter();
    this.#filter.onkeydown = (event) => {
      const step = { ArrowDown: 1, ArrowUp: -1 }[event.key];
      if (step) this.#pick(this.#picked + step);
      else if (event.key === 'Enter' || event.key === 'Escape') this.#choose(event.key === 'Enter' ? this.#picked : -1);
      else return;
      event.preventDefault();
    };
  }

  set scores(labels: string[]) {
    if (this.#all.length < 2 || labels.length < 2) this.#setOpen(labels.length > 1 && !isNarrow.matches);
    this.#all = labels;
    byId('toggle').hidden = labels.length < 2;
    this.#filter.placeholder = `Filter ${labels.length.toLocaleString()} scores`;
    this.#applyFilter();
  }

  set state(state: State) {
    const isOther = state.score !== this.#state?.score;
    this.#state = state;
    if (isOther) this.#pick(this.#shownRow());
    else this.#draw();
  }

  focus(): void {
    this.#setOpen(this.#all.length > 1);
    this.#filter.select();
    this.#filter.focus();
  }

  step(rows: number): void {
    this.#choose(this.#shownRow() + rows);
  }

  #shownRow(): number {
    return this.#fitting.indexOf(this.#state?.score ?? '');
  }

  #setOpen(isOpen: boolean): void {
    this.#panel.hidden = !isOpen;
    byId('toggle').ariaExpanded = String(isOpen);
  }

  #applyFilter(): void {
    const words = simplified(this.#filter.value).split(' ');
    this.#fitting = this.#all.filter((label) => words.every((word) => simplified(label).includes(word)));
    byId('rows').style.height = `${this.#fitting.length * ROW_HEIGHT}px`;
    this.#pick(this.#filter.value ? 0 : this.#shownRow());
  }

  #pick(row: number): void {
    this.#picked = Math.max(0, Math.min(row, this.#fitting.length - 1));
    const top = this.#picked * ROW_HEIGHT;
    this.#list.scrollTop = Math.min(top, Math.max(this.#list.scrollTop, top + ROW_HEIGHT - this.#list.clientHeight));
    this.#draw();
  }

  #choose(row: number): void {
    const label = this.#fitting[row];
    if (label) void ask('show', label);
    if (isNarrow.matches) this.#setOpen(false);
    byId('pages').focus();
  }

  #draw(): void {
    const { score, engraving, outcomes = [] } = this.#state ?? {};
    const isGood = new Map(outcomes);
    const first = Math.floor(this.#list.scrollTop / ROW_HEIGHT);
    const rows = byId('rows');
    const labels = this.#fitting.slice(first, first + Math.ceil(innerHeight / ROW_HEIGHT));
    rows.style.paddingTop = `${first * ROW_HEIGHT}px`;
    // The buttons are used again, so that an update does not interrupt a click or take the focus away.
    while (rows.children.length > labels.length) rows.lastChild?.remove();
    for (const [index, label] of labels.entries()) {
      const button = rows.children[index] ?? rows.appendChild(element('button', {}, element('span', {})));
      const outcome = isGood.has(label) ? (isGood.get(label) ? 'good' : 'bad') : '';
      const look = label === score && engraving !== undefined ? 'busy' : outcome;
      Object.assign(button, {
        title: outcome === 'bad' ? `${label} (failed)` : label,
        className: first + index === this.#picked ? `${look} picked` : look,
        ariaCurrent: String(label === score),
        onclick: () => this.#choose(first + index),
      });
      if (button.textContent !== label) button.firstElementChild?.replaceChildren(label);
    }
  }
}

import type { State } from '../protocol.js';
import { byId, element, textKeepingEnd } from './elements.js';
import type { ScoreChooser } from './score-chooser.js';
import { groupedByFolder, HEADING_HEIGHT, hasLongName, type Row, rowsFor } from './score-rows.js';

const isNarrow = matchMedia('(width < 900px)');
const simplified = (text: string): string => text.normalize('NFD').replace(/\p{M}/gu, '').toLowerCase();

/** The list of scores, of which only the rows in view exist. */
export class ScoreList {
  readonly #panel = byId('scores');
  readonly #filter = byId<HTMLInputElement>('filter');
  readonly #list = byId('list');
  #all: string[] = [];
  #fitting: string[] = [];
  #rows: Row[] = [];
  /** The elements of the rows in view. */
  #elements = new Map<Row, HTMLElement>();
  #state?: State;
  /** Which of the fitting scores Enter would choose. */
  #picked = 0;

  constructor(private readonly chooser: ScoreChooser) {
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
    this.#all = groupedByFolder(labels);
    this.#panel.classList.toggle('has-long-names', labels.some(hasLongName));
    byId('toggle').hidden = labels.length < 2;
    this.#filter.placeholder = `Filter ${labels.length.toLocaleString()} scores`;
    this.#applyFilter();
  }

  set state(state: State) {
    const isOther = state.score !== this.#state?.score;
    this.#state = state;
    if (isOther) this.#pick(this.#chosenRow());
    else this.#draw();
  }

  focus(): void {
    this.#setOpen(this.#all.length > 1);
    this.#filter.select();
    this.#filter.focus();
  }

  step(rows: number): void {
    this.#choose(this.#chosenRow() + rows);
  }

  #chosenRow(): number {
    return this.#fitting.indexOf(this.chooser.chosen ?? '');
  }

  #setOpen(isOpen: boolean): void {
    this.#panel.hidden = !isOpen;
    byId('toggle').ariaExpanded = String(isOpen);
    if (isOpen) this.#pick(this.#picked);
  }

  #applyFilter(): void {
    const words = simplified(this.#filter.value).split(' ');
    this.#fitting = this.#all.filter((label) => words.every((word) => simplified(label).includes(word)));
    byId('no-match').hidden = this.#fitting.length > 0;
    this.#rows = rowsFor(this.#fitting);
    byId('rows').style.height = `${this.#rows.at(-1)?.bottom ?? 0}px`;
    this.#pick(this.#filter.value ? 0 : this.#chosenRow());
  }

  #pick(row: number): void {
    this.#picked = Math.max(0, Math.min(row, this.#fitting.length - 1));
    const { top = 0, bottom = 0 } = this.#rows.find(({ score }) => score?.index === this.#picked) ?? {};
    const { scrollTop, clientHeight } = this.#list;
    // The folder's name stays at the top of the list, where it would hide the row.
    this.#list.scrollTop = Math.min(top - HEADING_HEIGHT, Math.max(scrollTop, bottom - clientHeight));
    this.#draw();
  }

  #choose(row: number): void {
    const label = this.#fitting[row];
    if (label) void this.chooser.choose(label);
    if (isNarrow.matches) this.#setOpen(false);
    byId('pages').focus();
  }

  #draw(): void {
    const { scrollTop } = this.#list;
    const inView = this.#rows.filter(({ top, bottom }) => bottom > scrollTop && top < scrollTop + innerHeight);
    const container = byId('rows');
    container.style.paddingTop = `${inView[0]?.top ?? 0}px`;
    const folder = scrollTop > 0 ? (inView[0]?.folder ?? '') : '';
    byId('top-folder').replaceChildren(textKeepingEnd(folder));
    byId('top-folder').hidden = !folder;

    // A row that stays in view keeps its element, so that an update does not interrupt a click or take the focus away.
    for (const [row, old] of this.#elements) if (!inView.includes(row)) old.remove();
    this.#elements = new Map(inView.map((row) => [row, this.#elements.get(row) ?? this.#elementFor(row)]));
    for (const [index, each] of [...this.#elements.values()].entries()) {
      if (!each.isConnected) container.insertBefore(each, container.children[index] ?? null);
    }
    this.#showOutcomes();
  }

  #elementFor({ folder, score, top, bottom }: Row): HTMLElement {
    if (!score) return element('h2', { className: 'folder keeps-end', title: folder }, textKeepingEnd(folder));
    const lines = score.lines.map((line, index) =>
      index === score.lines.length - 1
        ? element('span', { className: 'keeps-end' }, textKeepingEnd(line))
        : element('span', {}, line),
    );
    const onclick = (): void => this.#choose(score.index);
    const button = element('button', { ariaLabel: score.label, onclick }, element('span', {}, ...lines));
    button.style.height = `${bottom - top}px`;
    return button;
  }

  #showOutcomes(): void {
    const { score: shown, engraving, outcomes = [] } = this.#state ?? {};
    const isGood = new Map(outcomes);
    for (const [{ score }, button] of this.#elements) {
      if (!score) continue;
      const { label, index } = score;
      const outcome = isGood.has(label) ? (isGood.get(label) ? 'good' : 'bad') : '';
      const look = label === shown && engraving !== undefined ? 'busy' : outcome;
      button.title = outcome === 'bad' ? `${label} (failed)` : label;
      button.className = index === this.#picked ? `${look} picked` : look;
      button.ariaCurrent = String(label === shown);
    }
  }
}

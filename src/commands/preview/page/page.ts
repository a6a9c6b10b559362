import type { Events, Message, Pages, State } from '../protocol.js';
import { byId, element } from './elements.js';
import { linkTo, setRoot, showNotice } from './requests.js';
import { ScoreList } from './score-list.js';
import { Viewer } from './viewer.js';

const [pageBox, bookBox] = [byId<HTMLInputElement>('page'), byId<HTMLSelectElement>('book')];
const list = new ScoreList();
const viewer = new Viewer((page, count, zoom, fits) => {
  if (document.activeElement !== pageBox) pageBox.value = String(Math.min(page, count));
  byId('count').textContent = `/ ${count}`;
  byId('zoom').textContent = `${Math.round(100 * zoom)}%`;
  byId('fit').ariaPressed = String(fits);
});

let state: State = { root: '', engraving: '', outcomes: [], messages: [] };
let hasStopped = false;
/** What the viewer has on the screen, which lags behind the state, and whether it could not draw that. */
let drawn: Pages | undefined;
let hasFailed = false;
let queue = Promise.resolve();
const keyOf = (pages?: Pages): string | undefined => pages?.books[0]?.url;

const events = new EventSource('events');
events.onerror = () => {
  hasStopped = true;
  showStatus();
};
on('scores', (scores) => {
  list.scores = scores;
});
on('state', (next) => {
  const areNew = JSON.stringify(next.messages) !== JSON.stringify(state.messages);
  const hasNewPages = keyOf(next.pages) !== keyOf(state.pages);
  [state, list.state, hasStopped] = [next, next, false];
  setRoot(state.root);
  if (areNew) showMessages(state.messages);
  if (hasNewPages) draw();
  showStatus();
});

function on<Name extends keyof Events>(name: Name, hear: (data: Events[Name]) => void): void {
  events.addEventListener(name, ({ data }) => hear(JSON.parse(data)));
}

/** Draws the latest pages. Calls are queued, and one is dropped if newer pages have come meanwhile. */
function draw(book?: number): void {
  const { pages } = state;
  queue = queue.then(async () => {
    if (keyOf(pages) !== keyOf(state.pages)) return;
    try {
      if (pages) showBooks(pages, await viewer.show(pages, book));
      else viewer.clear();
      [drawn, hasFailed] = [pages, false];
    } catch (error) {
      hasFailed = keyOf(pages) === keyOf(state.pages);
      if (hasFailed) showNotice(`The new pages could not be drawn: ${(error as Error).message}`);
    }
    showStatus();
  });
}

function showBooks({ books }: Pages, shown: number): void {
  bookBox.replaceChildren(...(books.length > 1 ? books : []).map(({ name }) => element('option', {}, name)));
  bookBox.selectedIndex = shown;
  Object.assign(byId('save'), { href: books[shown]?.url, download: books[shown]?.name });
}

function showStatus(): void {
  const [className, textContent] = statusOf(state);
  Object.assign(byId('status'), { className, textContent });
  byId('name').textContent = state.score ?? 'mkly';
  document.title = state.score ? `${state.score} – mkly` : 'mkly';
  byId('pages').classList.toggle('other', drawn?.score !== state.score);
  byId('save').hidden = !drawn || hasStopped;
  bookBox.hidden = (drawn?.books.length ?? 0) < 2;
  Object.assign(byId('excerpt'), {
    hidden: !drawn?.excerpt,
    textContent: drawn?.excerpt && `Excerpt: ${drawn.excerpt}`,
  });
}

function statusOf({ engraving, messages, pages }: State): [look: string, text: string] {
  if (hasStopped) return ['bad', 'mkly has stopped'];
  if (engraving !== undefined) return ['busy', `Engraving… ${engraving}`];
  if (hasFailed || messages.some(({ severity }) => severity === 'error')) return ['bad', 'Failed'];
  return keyOf(pages) === keyOf(drawn) ? ['good', 'Up to date'] : ['busy', 'Drawing…'];
}

function showMessages(messages: Message[]): void {
  const [errors = [], warnings = []] = ['error', 'warning'].map((kind) =>
    messages.filter(({ severity }) => severity === kind).map(articleFor),
  );
  byId('errors').replaceChildren(...errors);
  byId('errors').hidden = errors.length === 0;
  byId('warning-list').replaceChildren(...warnings);
  byId('warning-count').textContent = `${warnings.length} warning${warnings.length === 1 ? '' : 's'}`;
  byId('warnings').hidden = warnings.length === 0;
}

function articleFor({ text, detail, hint, at }: Message): HTMLElement {
  const article = element('article', {}, text);
  const link = at && linkTo(at);
  if (link) article.prepend(Object.assign(link, { className: 'place', textContent: link.title }), ' ');
  if (detail?.trim()) article.append(element('pre', {}, detail.trimEnd()));
  if (hint) article.append(element('p', {}, hint));
  return article;
}

const KEYS: Record<string, () => void> = {
  '+': () => viewer.zoomBy(1),
  '=': () => viewer.zoomBy(1),
  '-': () => viewer.zoomBy(-1),
  '0': () => viewer.zoomTo('fit'),
  '/': () => list.focus(),
  '[': () => list.step(-1),
  ']': () => list.step(1),
  Escape: () => showNotice(''),
};
for (const [id, key] of Object.entries({ larger: '+', smaller: '-', fit: '0' })) byId(id).onclick = KEYS[key] ?? null;
addEventListener('keydown', (event) => {
  // AltGr, which many keyboards need for a bracket, counts as Ctrl and Alt together.
  const isShortcut = event.metaKey || (event.ctrlKey && !event.altKey);
  const action = isShortcut || event.target instanceof HTMLInputElement ? undefined : KEYS[event.key];
  if (action) event.preventDefault();
  action?.();
});
bookBox.onchange = () => draw(bookBox.selectedIndex);
pageBox.onfocus = () => pageBox.select();
pageBox.onchange = () => {
  byId('pages').focus();
  viewer.goTo(Number(pageBox.value));
};
byId('pages').focus();

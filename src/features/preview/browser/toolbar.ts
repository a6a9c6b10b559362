import type { Pdf } from '../protocol.js';
import { byId, element } from './elements.js';
import { expandErrors, toggleErrors } from './messages.js';
import type { Printer } from './printer.js';
import { showNotice } from './requests.js';
import type { Saver } from './saver.js';
import type { ScoreList } from './score-list.js';
import type { Viewer } from './viewer.js';

const pageBox = byId<HTMLInputElement>('page');
const pdfBox = byId<HTMLSelectElement>('pdf-choice');
/** The key that does the same as each button. */
const KEY_OF_BUTTON = { larger: '+', smaller: '-', fit: '0', 'fit-page': '1', spread: '2' };

/** Makes the buttons, the page box and the keys work. */
export function connectControls(viewer: Viewer, list: ScoreList, printer: Printer, saver: Saver): void {
  const keys: Record<string, () => void> = {
    '+': () => viewer.zoomBy(1),
    '=': () => viewer.zoomBy(1),
    '-': () => viewer.zoomBy(-1),
    '0': () => viewer.arrange({ zoom: 'width' }),
    '1': () => viewer.arrange({ zoom: 'page' }),
    '2': () => toggleSpread(viewer),
    '/': () => list.focus(),
    '[': () => list.step(-1),
    ']': () => list.step(1),
    e: toggleErrors,
    Escape: () => {
      printer.cancel();
      saver.cancel();
      showNotice('');
      expandErrors(false);
    },
  };
  for (const [id, key] of Object.entries(KEY_OF_BUTTON)) byId(id).onclick = keys[key] ?? null;

  function actionFor(event: KeyboardEvent): (() => void) | undefined {
    // AltGr, which many keyboards need for a bracket, counts as Ctrl and Alt together.
    const isShortcut = event.metaKey || (event.ctrlKey && !event.altKey);
    if (isShortcut) return event.key === 'p' && !event.shiftKey ? () => printer.print() : undefined;
    const isTyping = event.target instanceof HTMLInputElement || event.target instanceof HTMLSelectElement;
    return isTyping ? undefined : (keys[event.key] ?? turnFor(event, viewer));
  }
  addEventListener('keydown', (event) => {
    const action = actionFor(event);
    if (action) event.preventDefault();
    action?.();
  });

  byId('save').onclick = (event) => {
    event.preventDefault();
    saver.save(downloadPdf);
  };

  pageBox.onfocus = () => pageBox.select();
  pageBox.onchange = () => {
    const page = Number(pageBox.value);
    byId('pages').focus();
    viewer.goTo(page);
  };
}

function downloadPdf({ cleanUrl, name }: Pdf): void {
  element('a', { href: cleanUrl, download: name }).click();
}

/** The keys that turn pages, unless they are needed to scroll within one. */
function turnFor({ key, altKey, shiftKey }: KeyboardEvent, viewer: Viewer): (() => void) | undefined {
  // With Alt, an arrow goes through the browser's history, and with Shift it selects text.
  if (altKey || shiftKey) return undefined;
  const arrowsTurn = !viewer.scrollsSideways;
  const pageKeysTurn = viewer.status.layout.zoom === 'page';
  if ((key === 'ArrowRight' && arrowsTurn) || (key === 'PageDown' && pageKeysTurn)) return () => viewer.turn(1);
  if ((key === 'ArrowLeft' && arrowsTurn) || (key === 'PageUp' && pageKeysTurn)) return () => viewer.turn(-1);
  return undefined;
}

/** At a fixed zoom, the second page would be out of view. */
function toggleSpread(viewer: Viewer): void {
  const { zoom, isSpread } = viewer.status.layout;
  viewer.arrange({ isSpread: !isSpread, zoom: !isSpread && typeof zoom === 'number' ? 'page' : zoom });
}

export function showPageAndZoom({ page, count, size, layout }: Viewer['status']): void {
  if (document.activeElement !== pageBox) pageBox.value = String(page);
  byId('paging').hidden = count === 0;
  byId('count').textContent = count > 0 ? `/ ${count}` : '';
  byId('zoom').textContent = `${Math.round(100 * size)}%`;
  byId('fit').ariaPressed = String(layout.zoom === 'width');
  byId('fit-page').ariaPressed = String(layout.zoom === 'page');
  byId('spread').ariaPressed = String(layout.isSpread);
  for (const id of Object.keys(KEY_OF_BUTTON)) byId<HTMLButtonElement>(id).disabled = count === 0;
}

export function showPdfs(shown: Viewer['shown']): void {
  const pdfs = shown?.pages.pdfs ?? [];
  pdfBox.hidden = pdfs.length < 2;
  pdfBox.replaceChildren(...(pdfBox.hidden ? [] : pdfs).map(({ name }) => element('option', {}, name)));
  if (!shown) return;
  pdfBox.selectedIndex = pdfs.indexOf(shown.pdf);
  Object.assign(byId('save'), { href: shown.pdf.cleanUrl, download: shown.pdf.name });
}

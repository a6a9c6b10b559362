import type { Pages, State } from '../protocol.js';
import { recall, remember } from './bookmark.js';
import { connect } from './connection.js';
import { byId } from './elements.js';
import { showMessages } from './messages.js';
import { Printer } from './printer.js';
import { setRoot, showNewAddressNotice, showNotice } from './requests.js';
import { Saver } from './saver.js';
import { ScoreChooser } from './score-chooser.js';
import { ScoreList } from './score-list.js';
import { connectSoundControls } from './sound/controls.js';
import { Player } from './sound/player.js';
import { captionOf, caveatOf, hasFailed, keyOf, showStatus } from './status.js';
import { connectControls, showPageAndZoom, showPdfs } from './toolbar.js';
import { Viewer } from './viewer.js';

const chooser = new ScoreChooser();
const list = new ScoreList(chooser);
const printer = new Printer();
const saver = new Saver();
const viewer = new Viewer(byId('pages'), byId('stage'), recall());
/** Shows the first look at a slow score, above the pages. */
const strip = new Viewer(byId('strip'));
const player = new Player(viewer, strip);

let state: State = { root: '', engraving: '', outcomes: [], messages: [] };
let hasStopped = false;
let couldNotDraw = false;
let queue = Promise.resolve();

chooser.onChange = showSituation;
viewer.onMoved = () => showPageAndZoom(viewer.status);
addEventListener('pagehide', () => remember(viewer.memory));
connectControls(viewer, list, printer, saver);
connectSoundControls(player, saver);
const pdfBox = byId<HTMLSelectElement>('pdf-choice');
pdfBox.onchange = () => drawPages(pdfBox.selectedIndex);
byId('pages').focus();

connect({
  state: showState,
  scores(scores) {
    list.scores = scores;
  },
  stopped() {
    hasStopped = true;
    showSituation();
  },
  replaced: showNewAddressNotice,
});

function showState(next: State): void {
  const before = state;
  state = next;
  chooser.shown = next.score;
  list.state = next;
  hasStopped = false;
  setRoot(state.root);
  // A first look may bring messages of its own, which take some of the pane's height.
  viewer.holdsScale = state.firstLook !== undefined;
  showMessages(state.messages);
  // In this order, the strip stays until the pages that replace it are on the screen.
  if (keyOf(state.pages) !== keyOf(before.pages)) drawPages();
  if (keyOf(state.firstLook) !== keyOf(before.firstLook)) drawStrip();
  showSituation();
}

function drawPages(pdfIndex?: number): void {
  enqueue('pages', async (pages) => {
    couldNotDraw = false;
    if (pages) await viewer.show(pages, pdfIndex);
    else viewer.clear();
    showPdfs(viewer.shown);
  });
}

function drawStrip(): void {
  enqueue('firstLook', async (firstLook) => {
    const frame = byId('first-look');
    if (firstLook) {
      const isAlone = viewer.shown?.pages.score !== firstLook.score;
      viewer.holdStill(() => frame.classList.toggle('alone', isAlone));
      await strip.show(firstLook);
    } else {
      strip.clear();
    }
    byId('first-look-caption').textContent = captionOf(firstLook);
    viewer.holdStill(() => frame.classList.toggle('closed', !firstLook));
  });
}

/** Draws a part of the state after what is being drawn. That is dropped if a newer one has come meanwhile. */
function enqueue(part: 'pages' | 'firstLook', draw: (pages?: Pages) => Promise<void>): void {
  const pages = state[part];
  const isLatest = (): boolean => keyOf(pages) === keyOf(state[part]);
  queue = queue.then(async () => {
    if (!isLatest()) return;
    try {
      await draw(pages);
    } catch (error) {
      if (!isLatest()) return;
      if (part === 'pages') couldNotDraw = true;
      showNotice(`The new pages could not be drawn: ${(error as Error).message}`);
    }
    showSituation();
  });
}

function showSituation(): void {
  const drawn = viewer.shown?.pages;
  const situation = { state, drawn, couldNotDraw, hasStopped };
  showStatus(situation);
  const isBusy = state.engraving !== undefined || keyOf(state.pages) !== keyOf(drawn);
  // The pages of the score before stay on the screen, dimmed, until the new one has its own.
  const openPdf = drawn?.score === state.score ? viewer.openPdf : undefined;
  printer.update(openPdf, isBusy && !hasStopped, caveatOf(situation));

  // Between a turn to another score and the start of its engraving, the state has neither pages nor an error for it.
  const hasOutcome = state.pages?.score === state.score || state.waiting !== undefined;
  const isSettled = hasFailed(situation) ? state.engraving === undefined : hasOutcome && !isBusy;
  player.isBusy = !isSettled && !hasStopped;
  if (hasStopped) saver.cancel();
  saver.update({
    pdf: openPdf?.served,
    isBusy: !isSettled || chooser.chosen !== state.score,
    hasFailed: hasFailed(situation),
  });
}

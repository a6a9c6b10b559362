import type { Pages, State } from '../protocol.js';
import { byId, textKeepingEnd } from './elements.js';

/** What mkly last said, and what the page has made of it so far. */
export interface Situation {
  state: State;
  /** The pages on the screen, which lag behind the state. */
  drawn?: Pages;
  couldNotDraw: boolean;
  hasStopped: boolean;
}

export const keyOf = (pages?: Pages): string | undefined => pages?.pdfs[0]?.url;

export const captionOf = (pages?: Pages): string => (pages?.excerpt ? `Excerpt: ${pages.excerpt}` : '');

export const hasFailed = ({ state, couldNotDraw }: Situation): boolean =>
  couldNotDraw || state.messages.some(({ severity }) => severity === 'error');

export function showStatus(situation: Situation): void {
  const { state, drawn, hasStopped } = situation;
  const [className, textContent] = statusOf(situation);
  Object.assign(byId('status'), { className, textContent, title: textContent });
  byId('name').replaceChildren(textKeepingEnd(state.score ?? 'mkly'));
  byId('name').title = state.score ?? '';
  document.title = state.score ? `${state.score} – mkly` : 'mkly';
  byId('pages').classList.toggle('other', drawn?.score !== state.score || state.waiting !== undefined);
  byId('save').hidden = !drawn || hasStopped;
  Object.assign(byId('excerpt'), { hidden: !drawn?.excerpt, textContent: captionOf(drawn) });
  showPlaceholder(situation, className === 'busy');
}

function statusOf(situation: Situation): [look: string, text: string] {
  const { state, drawn, hasStopped } = situation;
  if (hasStopped) return ['bad', 'mkly has stopped'];
  if (state.engraving !== undefined) return ['busy', `Engraving… ${state.engraving}`];
  if (hasFailed(situation)) return ['bad', 'Failed'];
  if (state.waiting !== undefined) return ['', 'Waiting'];
  return keyOf(state.pages) === keyOf(drawn) ? ['good', 'Up to date'] : ['busy', 'Drawing…'];
}

/** Says why the pane has no pages of this score. */
function showPlaceholder(situation: Situation, isBusy: boolean): void {
  const { state, drawn } = situation;
  const hasPages = drawn !== undefined && drawn.score === state.score;
  const showsProgress = isBusy && !hasPages;
  let text = '';
  if (showsProgress) text = 'Making the pages';
  else if (state.waiting !== undefined) text = state.waiting;
  else if (!drawn && hasFailed(situation)) text = 'No pages yet';
  byId('placeholder').hidden = !text;
  byId('placeholder-text').textContent = text;
  byId('progress').hidden = !showsProgress;
  Object.assign(byId('progress-text'), { hidden: !showsProgress, textContent: showsProgress ? state.engraving : '' });
}

/** What a printout must say if it is not the whole score as it was last saved. */
export function caveatOf(situation: Situation): string {
  const { state, drawn } = situation;
  const isBehind = keyOf(state.pages) !== keyOf(drawn) || state.engraving !== undefined || hasFailed(situation);
  return [captionOf(drawn), isBehind && 'These pages may be older than the last save.'].filter(Boolean).join('. ');
}

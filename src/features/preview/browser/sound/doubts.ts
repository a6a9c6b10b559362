import type { Doubt } from '../../../../music/index.js';
import { element } from '../elements.js';
import { linkTo, showNotice } from '../requests.js';
import type { Recording } from './recording.js';

const MOST_SHOWN = 3;

let lastShown = '';

/** Says what is not played as it is printed, once for each set of doubts. Those about the parts matter only for Solo. */
export function showDoubts({ sound }: Recording, isSolo: boolean): void {
  const doubts = sound.movements
    .flatMap((movement) => movement.doubts)
    .filter(({ about }) => isSolo || about !== 'parts');
  const key = doubts.map(({ message }) => message).join();
  if (doubts.length > 0 && key !== lastShown) {
    const more = doubts.length > MOST_SHOWN ? [`And ${doubts.length - MOST_SHOWN} more.`] : [];
    const list = element('span', {}, ...doubts.slice(0, MOST_SHOWN).map(lineOf), ...more);
    showNotice('The sound may differ from the pages.', { stays: true, action: list });
  }
  lastShown = key;
}

function lineOf({ message, hint, place }: Doubt): HTMLElement {
  const line = element('span', { className: 'doubt' }, `${message}. ${hint}`);
  if (!place) return line;
  const link = linkTo({ file: place[0], line: place[1], char: 0, column: 1 });
  link.textContent = link.title;
  line.prepend(link, ': ');
  return line;
}

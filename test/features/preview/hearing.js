// Gets the sound and the pages of a preview as its page does.
import { getDocument } from 'pdfjs-dist/legacy/build/pdf.mjs';
import { fromSource } from '../../quick/from-source.js';
import { stateWhere } from './previewing.js';

export const { timelineOf, midiFileOf } = await fromSource('music/index');

/** The first state in which the pages are ready. */
export const finishedState = (address) =>
  stateWhere(address, (state) => state.outcomes.length > 0 && state.engraving === undefined);

/** A PDF's bytes and links and, if it has any, its sound and timeline. */
export async function hear(address, { url, soundUrl }) {
  const pdf = Buffer.from(await (await fetch(address + url)).arrayBuffer());
  const links = await linksOf(pdf);
  const response = await fetch(address + soundUrl);
  if (response.status === 404) return { pdf, links };
  const sound = await response.json();
  return { pdf, links, sound, ...timelineOf(sound) };
}

/** Each link to a source, with its box in fractions of the page as it is shown. */
async function linksOf(pdf) {
  const task = getDocument({ data: new Uint8Array(pdf), verbosity: 0 });
  const document = await task.promise;
  const links = [];
  for (let page = 0; page < document.numPages; page++) {
    const sheet = await document.getPage(page + 1);
    const viewport = sheet.getViewport({ scale: 1 });
    for (const { unsafeUrl, rect } of await sheet.getAnnotations()) {
      const [, line, char] = /^textedit:.*:(\d+):(\d+):\d+$/.exec(unsafeUrl) ?? [];
      if (!line) continue;
      const corners = [rect.slice(0, 2), rect.slice(2)].map(([x, y]) => viewport.convertToViewportPoint(x, y));
      const [left, right] = corners.map(([x]) => x / viewport.width).sort(ascending);
      const [top, bottom] = corners.map(([, y]) => y / viewport.height).sort(ascending);
      links.push({ page, line: Number(line), char: Number(char), left, right, top, bottom });
    }
  }
  await task.destroy();
  return links;
}

export const ascending = (one, other) => one - other;

export const linksAt = (links, { page, x, y }) =>
  links.filter((link) => link.page === page && link.left < x && x < link.right && link.top < y && y < link.bottom);

import type { Cursor, Requests } from '../protocol.js';
import { byId, element } from './elements.js';

const NOTICE_MS = 15_000;
const QUICK_MS = 700;
let hiding: number | undefined;
let root = '';

export function setRoot(folder: string): void {
  root = folder.replace(/\/?$/, '/');
}

export function showNotice(text: string, { stays = false } = {}): void {
  Object.assign(byId('notice'), { textContent: text, hidden: !text });
  clearTimeout(hiding);
  if (text && !stays) hiding = setTimeout(() => showNotice(''), NOTICE_MS);
}

export function showNewAddressNotice(): void {
  showNotice('mkly was started again, at a new address. Open the one that it shows in the terminal.', { stays: true });
}

/** Shows a notice for as long as the work takes, unless it is quick. */
export async function withNotice<Value>(text: string, work: Promise<Value>): Promise<Value> {
  const showing = setTimeout(() => showNotice(text), QUICK_MS);
  try {
    return await work;
  } finally {
    clearTimeout(showing);
    if (byId('notice').textContent === text) showNotice('');
  }
}

/** Sends a request to mkly, and returns whether it was done. If not, the reason is shown. */
export async function ask<Name extends keyof Requests>(name: Name, given: Requests[Name]): Promise<boolean> {
  const response = await fetch(name, { method: 'POST', body: JSON.stringify(given) }).catch(() => undefined);
  if (!response) showNotice('mkly has stopped. Start it again in the terminal.');
  else if (response.status === 404) showNewAddressNotice();
  else showNotice(await response.text());
  return response?.ok === true;
}

/** A link that opens the editor. With Shift held, a click or Enter calls `withShift` instead, if there is one. */
export function linkTo(at: Cursor, withShift?: () => void): HTMLAnchorElement {
  const title = `${at.file.startsWith(root) ? at.file.slice(root.length) : at.file}:${at.line}`;
  const link = element('a', { href: '#', title, draggable: false });
  link.onclick = (event) => {
    event.preventDefault();
    if (event.shiftKey && withShift) withShift();
    else void ask('edit', at);
  };
  return link;
}

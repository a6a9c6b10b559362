import type { Cursor, Requests } from '../protocol.js';
import { byId, element } from './elements.js';

const NOTICE_MS = 15_000;
const QUICK_MS = 700;
let hiding: number | undefined;
let lastRefusal = '';
let root = '';

export function setRoot(folder: string): void {
  root = folder.replace(/\/?$/, '/');
}

/** `action` is put after the text. Unless the notice `stays`, it goes after a while. */
export function showNotice(text: string, { stays, action }: { stays?: boolean; action?: HTMLElement } = {}): void {
  byId('notice').replaceChildren(text, ...(action ? [' ', action] : []));
  byId('notice').hidden = !text;
  clearTimeout(hiding);
  if (text && !stays) hiding = setTimeout(() => showNotice(''), NOTICE_MS);
}

/** Hides the notice if it has one of these texts. */
export function hideNotice(...texts: string[]): void {
  if (texts.includes(byId('notice').firstChild?.textContent ?? '')) showNotice('');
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
    hideNotice(text);
  }
}

/** Sends a request to mkly, and returns whether it was done. If not, the reason is shown. */
export async function ask<Name extends keyof Requests>(name: Name, given: Requests[Name]): Promise<boolean> {
  hideNotice(lastRefusal);
  const response = await fetch(name, { method: 'POST', body: JSON.stringify(given) }).catch(() => undefined);
  if (response?.status === 404) {
    showNewAddressNotice();
  } else if (!response?.ok) {
    lastRefusal = (await response?.text()) ?? 'mkly has stopped. Start it again in the terminal.';
    showNotice(lastRefusal);
  }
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

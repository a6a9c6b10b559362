import type { Message } from '../protocol.js';
import { byId, element } from './elements.js';
import { linkTo } from './requests.js';

const errorList = byId('errors');
const errorCount = byId('error-count');
/** The messages on show of each kind, as JSON. */
const shown = { errors: '', warnings: '' };

errorCount.onclick = toggleErrors;

/** Errors that the user has collapsed stay so until other errors come. */
export function showMessages(messages: Message[]): void {
  const errors = messages.filter(({ severity }) => severity === 'error');
  const warnings = messages.filter(({ severity }) => severity === 'warning');
  if (JSON.stringify(errors) !== shown.errors) {
    shown.errors = JSON.stringify(errors);
    errorList.replaceChildren(...errors.map(articleFor));
    errorCount.textContent = counted(errors.length, 'error');
    errorCount.hidden = errors.length === 0;
    expandErrors(true);
  }
  if (JSON.stringify(warnings) !== shown.warnings) {
    shown.warnings = JSON.stringify(warnings);
    byId('warning-list').replaceChildren(...warnings.map(articleFor));
    byId('warning-count').textContent = counted(warnings.length, 'warning');
    byId('warnings').hidden = warnings.length === 0;
  }
}

export function toggleErrors(): void {
  expandErrors(errorList.hidden === true);
}

export function expandErrors(isExpanded: boolean): void {
  errorList.hidden = !isExpanded || errorList.children.length === 0;
  errorCount.ariaExpanded = String(isExpanded);
}

const counted = (count: number, noun: string): string => `${count} ${noun}${count === 1 ? '' : 's'}`;

function articleFor({ text, detail, hint, at }: Message): HTMLElement {
  const article = element('article', {}, text);
  const link = at && linkTo(at);
  if (link) article.prepend(Object.assign(link, { className: 'source-link', textContent: link.title }), ' ');
  if (detail?.trim()) article.append(element('pre', {}, detail.trimEnd()));
  if (hint) article.append(element('p', {}, hint));
  return article;
}

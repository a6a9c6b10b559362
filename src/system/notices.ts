import { EventEmitter } from 'node:events';

/** What any part of mkly has to say beside its results. The report listens; nothing else prints. */
export const notices = new EventEmitter<{ debug: [string]; warning: [string] }>();

/** The warnings given so far, by their subjects. */
export const warned = new Map<string, string>();

export const isDebugging = (): boolean => notices.listenerCount('debug') > 0;

export function debug(text: string): void {
  notices.emit('debug', text);
}

export function warnOnce(text: string, subject = text): void {
  if (warned.has(subject)) return;
  warned.set(subject, text);
  notices.emit('warning', text);
}

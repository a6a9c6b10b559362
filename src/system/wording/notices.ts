import { EventEmitter } from 'node:events';

/** Messages that belong to no job's result. Any layer may send them, and only the report prints them. */
export const notices = new EventEmitter<{
  debug: [string];
  warning: [string];
  information: [string];
  progress: [jobId: string, stage: string];
}>();

/** The warnings given so far, by their subjects. */
export const warned = new Map<string, string>();

export const isDebugging = (): boolean => notices.listenerCount('debug') > 0;

export const isProgressShown = (): boolean => notices.listenerCount('progress') > 0;

export function progress(jobId: string, stage: string): void {
  notices.emit('progress', jobId, stage);
}

export function debug(text: string): void {
  notices.emit('debug', text);
}

const told = new Map<string, string>();

/** Sends a text, unless it is the last one that was sent on this subject. */
export function inform(text: string, subject: string): void {
  if (told.get(subject) !== text) notices.emit('information', text);
  told.set(subject, text);
}

export function warnOnce(text: string, subject = text): void {
  if (warned.has(subject)) return;
  warned.set(subject, text);
  notices.emit('warning', text);
}

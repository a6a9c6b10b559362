import { styleText } from 'node:util';
import type { Problem } from '../../system/wording/errors.js';
import { textOf } from '../../system/wording/errors.js';
import { notices, warned } from '../../system/wording/notices.js';
import { asPlainText } from './github.js';

type Style = 'red' | 'green' | 'yellow' | 'bold' | 'dim';

const { stdout, stderr } = process;
const writeOut = stdout.write.bind(stdout);
let status = '';

/** Whether the screen can be redrawn. */
export const isLive = stdout.isTTY && process.env.TERM !== 'dumb';

export function paint(style: Style, text: string, stream: NodeJS.WriteStream = stdout): string {
  const coloured = stream.isTTY && !process.env.NO_COLOR && process.env.TERM !== 'dumb';
  return coloured ? styleText(style, text, { validateStream: false }) : text;
}

export const asSeconds = (seconds: number): string => `${seconds.toFixed(1)} s`;

/** Prints a text unchanged, for a program to read. */
export function sayVerbatim(text: string, stream?: NodeJS.WriteStream): void {
  above(() => (stream ? stream.write(`${text}\n`) : writeOut(`${text}\n`)));
}

/** Prints results. */
export const say = (text: string): void => sayVerbatim(asPlainText(text));

/** Prints problems. */
export const complain = (text: string): void => sayVerbatim(asPlainText(text), stderr);

export const complainOf = (problem: Problem): void => complain(`${paint('red', 'mkly:', stderr)} ${textOf(problem)}`);

/** Shows a line that stays below all else until it is replaced. The terminal cuts it to its width. */
export function setStatus(text: string): void {
  if (!isLive || text === status) return;
  writeOut(`\r\x1b[K${text && `\x1b[?7l${text}\x1b[?7h`}`);
  status = text;
}

/** It prints mkly's own warnings again, since they would not be repeated. */
export function clearScreen(heading?: string): void {
  if (!isLive) return;
  writeOut('\x1b[H\x1b[J');
  if (heading) say(heading);
  for (const text of warned.values()) warn(text);
}

const warn = (text: string): void => complain(`${paint('yellow', 'mkly: warning:', stderr)} ${text}`);

/** Prints above the status line. */
function above(print: () => void): void {
  const shown = status;
  setStatus('');
  print();
  setStatus(shown);
}

/** `forPrograms` keeps standard output for mkly's own answer: what rules print goes to standard error. */
export function setUpTerminal({ debug, quiet }: { debug?: boolean; quiet?: boolean }, forPrograms: boolean): void {
  if (forPrograms) stdout.write = stderr.write.bind(stderr);
  notices.on('warning', warn);
  if (!quiet) notices.on('information', forPrograms ? complain : say);
  if (debug) notices.on('debug', (text) => complain(paint('dim', `debug: ${text}`, stderr)));
}

// A reader such as `head` may leave early, and a terminal may hang up.
for (const stream of [stdout, stderr]) stream.on('error', () => {});

export async function flush(): Promise<void> {
  await Promise.all([new Promise((done) => writeOut('', done)), new Promise((done) => stderr.write('', done))]);
}

import { resultsAsJson } from '../../report/json.js';
import { clearScreen, complainOf, paint, say } from '../../report/terminal.js';
import type { Request } from '../request/arguments.js';

// What a watch prints before and after each build's report.

type Flags = Request['flags'];

export function startNewScreen(flags: Flags, heading?: string): void {
  if (!flags.json && !flags.debug) clearScreen(heading);
}

export function showPlanError(flags: Flags, message: string): void {
  complainOf(message);
  if (flags.json) say(resultsAsJson([], false));
}

export function showWatching(flags: Flags): void {
  if (flags.json || flags.quiet) return;
  const time = new Date().toTimeString().slice(0, 'hh:mm:ss'.length);
  say(paint('dim', `Watching for saves (${time}). Ctrl-C stops.`));
}

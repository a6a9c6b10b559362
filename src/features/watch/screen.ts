import { resultsAsJson } from '../../core/report/json.js';
import { clearScreen, complainOf, paint, say } from '../../core/report/terminal.js';
import type { Request } from '../../core/request.js';
import type { Problem } from '../../system/wording/errors.js';

// What a watch prints before and after each build's report.

type Flags = Request['flags'];

export function startNewScreen(flags: Flags, heading?: string): void {
  if (!flags.json && !flags.debug) clearScreen(heading);
}

export function showPlanError(flags: Flags, problem: Problem): void {
  complainOf(problem);
  if (flags.json) say(resultsAsJson([], false));
}

export function showWatching(flags: Flags): void {
  if (flags.json || flags.quiet) return;
  const time = new Date().toTimeString().slice(0, 'hh:mm:ss'.length);
  say(paint('dim', `Watching for saves (${time}). Ctrl-C stops.`));
}

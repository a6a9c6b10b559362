import { asksForJson, parseArguments } from './cli/arguments.js';
import { warnOfLostCommas } from './cli/windows-shells.js';
import { build } from './core/build.js';
import { planRequest } from './core/plan/plan-request.js';
import { dryRun } from './core/report/dry-run.js';
import { resultsAsJson } from './core/report/json.js';
import { list } from './core/report/list.js';
import { complainOf, flush, say, sayVerbatim, setUpTerminal } from './core/report/terminal.js';
import { placeOf } from './core/rules/load-module.js';
import { Workspace } from './core/rules/workspace.js';
import { skipped } from './core/run/result.js';
import { completion } from './features/completion/completion.js';
import { init } from './features/init/init.js';
import { upgrade } from './features/upgrade/upgrade.js';
import { lookAhead } from './lilypond/installations/index.js';
import { shown } from './system/disk/paths.js';
import { catchSignals } from './system/processes/signals.js';
import { loadExeca } from './system/processes/start.js';
import { HintedError, problemOf, UserError } from './system/wording/errors.js';
import { debug } from './system/wording/notices.js';

/** Aborted with the exit status as its reason. */
const stop = new AbortController();
let json = false;
/** From then on, the report prints the JSON. */
let isBuilding = false;

/** Arguments → projects and their rules → a plan → jobs run → the report. Returns the exit status. */
async function main(argv: string[]): Promise<number> {
  json = asksForJson(argv);
  const request = parseArguments(argv);
  if (typeof request === 'string') return answer(request);
  const { flags, choices, words, rest } = request;
  json = flags.json ?? false;
  setUpTerminal(flags, json || !choices.creates);
  warnOfLostCommas(argv);

  if (flags.completion) return answer(await completion(flags.completion, rest));
  if (flags.init) return answer(await init(request));
  const workspace = new Workspace(choices);
  if (flags.list) return answer(await list(workspace, words, flags.json));
  lookAhead();
  if (!flags.dryRun) setImmediate(loadExeca);
  if (flags.upgrade) return upgrade(workspace, request, catchSignals(stop));
  if (flags.watch && !flags.dryRun) {
    const command = flags.preview
      ? (await import('./features/preview/preview.js')).preview
      : flags.follow
        ? (await import('./features/excerpt/follow.js')).follow
        : (await import('./features/watch/watch.js')).watch;
    await command(request, catchSignals(stop));
    return 0;
  }

  const jobs = await planRequest(workspace, request);
  isBuilding = true;
  if (!flags.dryRun) return (await build(workspace, jobs, flags, catchSignals(stop))) ? 0 : 1;
  const unrun = jobs.map(skipped);
  return answer(flags.json ? resultsAsJson(unrun, true) : await dryRun(jobs));
}

function answer(text: string): number {
  if (text) sayVerbatim(text);
  return 0;
}

function fail(error: unknown): number {
  const place = error instanceof UserError ? undefined : placeOf(error);
  const { message, hint } = problemOf(error);
  complainOf({ message: place ? `${shown(place.file)}:${place.line}: ${message}` : message, hint });
  if (error instanceof Error && !(error instanceof UserError)) debug(String(error.stack));
  return error instanceof UserError ? 2 : 1;
}

// The user's rules may throw from a timer, or wait for a promise that never settles.
process.on('uncaughtException', (error) => stop.abort(fail(error)));
process.once('beforeExit', () => {
  process.exitCode = 1;
  if (json && !isBuilding) say(resultsAsJson([], false));
  stop.abort(
    fail(new HintedError('a function in the rules never finished.', 'Make sure that every promise in it is resolved.')),
  );
});

main(process.argv.slice(2))
  .catch((error) => {
    if (json) say(resultsAsJson([], false));
    return fail(error);
  })
  .then(async (status) => {
    await flush();
    // Timers that the rules left running must not keep mkly alive.
    process.exit(stop.signal.aborted ? stop.signal.reason : status);
  });

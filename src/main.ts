import { asksForJson, parseArguments } from './cli/arguments.js';
import { FEATURES } from './cli/features.js';
import { warnOfLostCommas } from './cli/windows-shells.js';
import { planRequest } from './core/plan/plan.js';
import { dryRun } from './core/report/dry-run.js';
import { resultsAsJson } from './core/report/json.js';
import { list } from './core/report/list.js';
import { complainOf, flush, say, sayVerbatim, setUpTerminal } from './core/report/terminal.js';
import { placeOf } from './core/rules/load-module.js';
import { Workspace } from './core/rules/workspace.js';
import { skipped } from './core/run/result.js';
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
  const command = parseArguments(argv, FEATURES);
  if (command.kind === 'print') return answer(command.text);
  const { flags, choices, words } = command.request;
  json = flags.json ?? false;
  setUpTerminal(flags, json || !choices.creates);
  warnOfLostCommas(argv);
  // These take a while, and planning goes on meanwhile.
  if (choices.creates || command.kind === 'dry-run') lookAhead();
  if (choices.creates) setImmediate(loadExeca);

  if (command.kind === 'feature') {
    const outcome = await command.mode.run(command.request, () => catchSignals(stop));
    return typeof outcome === 'string' ? answer(outcome) : outcome;
  }
  const workspace = new Workspace(choices);
  if (command.kind === 'list') return answer(await list(workspace, words, json));

  const jobs = await planRequest(workspace, command.request);
  isBuilding = true;
  if (command.kind === 'dry-run') return answer(json ? resultsAsJson(jobs.map(skipped), true) : await dryRun(jobs));
  const { build } = await import('./core/build.js');
  return (await build(workspace, jobs, flags, catchSignals(stop))) ? 0 : 1;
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

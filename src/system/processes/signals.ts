import { spawn } from 'node:child_process';
import { constants } from 'node:os';
import { setImmediate as nextTurn } from 'node:timers/promises';
import { scratchRoots } from '../disk/scratch.js';
import { runningPrograms } from './start.js';

const EXIT_STATUS = {
  SIGINT: 128 + constants.signals.SIGINT,
  SIGTERM: 128 + constants.signals.SIGTERM,
  SIGHUP: 128 + constants.signals.SIGHUP,
  // Ctrl-Break on Windows.
  SIGBREAK: 128 + constants.signals.SIGINT,
};

const handlers = new Map<string, () => void>();
/** How many calls of `makeSignalsFatal` have not been undone. */
let suspensions = 0;

/** Makes a signal abort `stop`, with the exit status as the reason. Until this is called, a signal ends mkly at once. */
export function catchSignals(stop: AbortController): AbortSignal {
  for (const [name, status] of Object.entries(EXIT_STATUS)) handlers.set(name, () => stop.abort(status));
  for (const [name, handler] of handlers) process.on(name, handler);
  return stop.signal;
}

/**
 * Lets a signal end mkly at once while the user's code runs. Node calls no handler while JavaScript is busy, so an
 * endless loop in the rules would make mkly ignore Ctrl-C and SIGTERM. Returns what undoes this.
 */
export async function makeSignalsFatal(): Promise<() => void> {
  const dismissCleaner = startCleaner();
  // A signal that has come already is lost unless its handler runs first. Node looks for signals between two turns.
  await nextTurn();
  await nextTurn();
  if (suspensions++ === 0) for (const [name, handler] of handlers) process.off(name, handler);
  return () => {
    if (--suspensions === 0) for (const [name, handler] of handlers) process.on(name, handler);
    dismissCleaner();
  };
}

/** Each line of its input lists the programs that still run. Its arguments are the scratch folders. */
const CLEANER = `while read -r line; do [ "$line" = done ] && exit; pids=$line; done
[ -z "$pids" ] || kill -s KILL $pids
rm -rf -- "$@"`;

/** A shell that ends mkly's programs and removes its scratch folders if mkly dies. Returns what dismisses it. */
function startCleaner(): () => void {
  const folders = scratchRoots();
  // Windows ends the programs itself, and the next build sweeps the folders.
  if (process.platform === 'win32' || folders.length + runningPrograms.size === 0) return () => {};
  const shell = spawn('/bin/sh', ['-c', CLEANER, 'mkly', ...folders], {
    stdio: ['pipe', 'ignore', 'ignore'],
    detached: true,
  });
  shell.on('error', () => {});
  shell.stdin.on('error', () => {});
  const programs = [...runningPrograms];
  const listPrograms = (): void => {
    shell.stdin.write(`${[...runningPrograms].map(({ pid }) => pid).join(' ')}\n`);
  };
  listPrograms();
  for (const program of programs) program.on('exit', listPrograms);
  return () => {
    for (const program of programs) program.off('exit', listPrograms);
    shell.stdin.end('done\n');
  };
}

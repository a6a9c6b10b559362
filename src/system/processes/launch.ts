import { homedir } from 'node:os';
import { loadExeca } from './start.js';

const OPENERS: Record<string, string> = { darwin: 'open', win32: 'explorer' };
/** A program that still runs after this long counts as started. It may run until its window is closed. */
const PATIENCE_MS = 1000;

/** Starts a program that outlives mkly. Returns why that failed, if it did. */
export async function launch([program = '', ...args]: readonly string[]): Promise<string | undefined> {
  const { execa } = await loadExeca();
  // Explorer splits a name at its commas, unless it is in quotes, and always exits with 1.
  const isExplorer = program === 'explorer';
  const child = execa(program, isExplorer ? args.map((word) => `"${word}"`) : args, {
    // Windows would look for the program in the project first.
    cwd: process.platform === 'win32' ? homedir() : undefined,
    stdio: 'ignore',
    detached: true,
    // execa's default would hide the program's own window, and not only a console.
    windowsHide: false,
    cleanup: false,
    reject: false,
    windowsVerbatimArguments: isExplorer,
  });
  const ended = await Promise.race([child, new Promise<void>((resolve) => setTimeout(resolve, PATIENCE_MS))]);
  if (!ended?.failed || (isExplorer && ended.exitCode === 1)) return undefined;
  return ended.code === 'ENOENT'
    ? `${program} is not installed`
    : `${program} ${program === opener ? 'found none' : 'failed'}`;
}

/** The system's command that opens a file or an address with the user's default program. */
export const opener = OPENERS[process.platform] ?? 'xdg-open';

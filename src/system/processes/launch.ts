import { homedir } from 'node:os';
import { loadExeca } from './start.js';

const OPENERS: Record<string, string> = { darwin: 'open', win32: 'explorer' };
/** A program may live as long as its window, but one that has no use fails soon. */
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

/** What hands a file or an address to the program that the user has chosen for it. */
export const opener = OPENERS[process.platform] ?? 'xdg-open';

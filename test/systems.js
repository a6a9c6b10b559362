// A test that needs what this system lacks is skipped, with the reason. On Linux, none is.
import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import { test as nodeTest } from 'node:test';

export const IS_LINUX = process.platform === 'linux';
export const IS_WINDOWS = process.platform === 'win32';

/** The program that mkly opens a file with on Unix. */
export const OPENER = process.platform === 'darwin' ? 'open' : 'xdg-open';

class Lacking extends Error {}

/** On Windows, this skips the rest of the test. */
export function needsUnix(what) {
  if (IS_WINDOWS) throw new Lacking(`needs ${what}, which Windows lacks`);
}

/** On macOS and Windows, this skips the rest of the test. */
export function needsLinux(what) {
  if (!IS_LINUX) throw new Lacking(`needs ${what}, which only Linux has`);
}

function skippableTest(name, ...more) {
  const [options, body] = more.length > 1 ? more : [{}, ...more];
  return nodeTest(name, options, async (t) => {
    try {
      await body(t);
    } catch (error) {
      if (error instanceof Lacking) t.skip(error.message);
      else if (error.syscall === 'symlink' && error.code === 'EPERM') t.skip('needs the right to make links');
      else throw error;
    }
  });
}

/** Use this in place of Node's own in any file that `npm test` runs with helpers.js. */
export const test = IS_LINUX ? nodeTest : skippableTest;

function readIfThere(file) {
  try {
    return fs.readFileSync(file, 'utf8');
  } catch {
    return '';
  }
}

/** The ids of the living processes whose command line or variables match. */
export function processesWhere(matches) {
  needsUnix("a view of other processes' variables");
  if (IS_LINUX) {
    const pids = fs.readdirSync('/proc').filter((name) => /^\d+$/.test(name));
    return pids.filter((pid) => matches(readIfThere(`/proc/${pid}/cmdline`) + readIfThere(`/proc/${pid}/environ`)));
  }
  const lines = execFileSync('ps', ['-xEww', '-o', 'pid=,command='], { encoding: 'utf8', maxBuffer: 2 ** 30 });
  return lines
    .split('\n')
    .filter(matches)
    .map((line) => line.trim().split(' ')[0]);
}

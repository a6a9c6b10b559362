import { execFileSync } from 'node:child_process';
import { readdirSync, readFileSync } from 'node:fs';
import { ifPossible } from '../disk/paths.js';

/**
 * Every child gets a tag in this environment variable, and its own children inherit it. That is how they are found.
 * A process group would take the terminal away from a command, and parent ids fail once a shell has died.
 */
export const TAG = 'MKLY_JOB';

const GRACE_MS = 700;

interface Process {
  pid: number;
  parent: number;
  environment: string;
}

/** Sends SIGTERM to a child and all its descendants, and later SIGKILL. `root` is the child's id, if it still runs. */
export async function endTree(root: number | undefined, tag: string): Promise<void> {
  if (process.platform === 'win32') {
    if (!root) return;
    ifPossible(() => execFileSync('taskkill', ['/pid', String(root), '/t', '/f'], { stdio: 'ignore' }));
    // Where taskkill is forbidden, or cannot end a tree.
    ifPossible(() => process.kill(root));
    return;
  }
  const known = new Set([root]);
  const asked = new Set<number>();
  for (const began = Date.now(); Date.now() - began < 2 * GRACE_MS; ) {
    const late = Date.now() - began > GRACE_MS;
    // If the processes cannot be listed, at least the child itself is ended.
    const all = ifPossible(processes) ?? (root ? [{ pid: root, parent: 0, environment: '' }] : []);
    for (const { pid, parent, environment } of all) {
      if (known.has(parent) || environment.includes(tag)) known.add(pid);
    }
    const living = all.filter(({ pid }) => known.has(pid));
    if (living.length === 0) return;
    for (const { pid } of living) {
      if (late || !asked.has(pid)) ifPossible(() => process.kill(pid, late ? 'SIGKILL' : 'SIGTERM'));
      asked.add(pid);
    }
    await new Promise((resolve) => setTimeout(resolve, 15));
  }
}

function processes(): Process[] {
  if (process.platform !== 'linux') {
    const table = execFileSync('ps', ['-axEww', '-o', 'pid=', '-o', 'ppid=', '-o', 'stat=', '-o', 'command='], {
      encoding: 'utf8',
      maxBuffer: 2 ** 26,
    });
    return [...table.matchAll(/^ *(\d+) +(\d+) +[^Z\s]\S* (.*)/gm)].map(([, pid, parent, environment = '']) => ({
      pid: Number(pid),
      parent: Number(parent),
      environment,
    }));
  }
  return readdirSync('/proc')
    .filter((name) => /^\d+$/.test(name))
    .flatMap((pid) => {
      const read = (name: string): string => ifPossible(() => readFileSync(`/proc/${pid}/${name}`, 'latin1')) ?? '';
      // No match for a process that is gone, or a zombie.
      const parent = /\) [^ZX] (\d+) [^)]*$/.exec(read('stat'))?.[1];
      return parent ? [{ pid: Number(pid), parent: Number(parent), environment: read('environ') }] : [];
    });
}

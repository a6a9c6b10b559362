import { mkdirSync, mkdtempSync, readlinkSync, rmSync } from 'node:fs';
import { rm } from 'node:fs/promises';
import { hostname, tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { codeOf } from '../wording/errors.js';
import { entriesOf } from './listing.js';
import { ifPossible, real, statOf } from './paths.js';

const DAY_MS = 24 * 60 * 60 * 1000;
const swept = new Set<string>();

/** A private folder named after this process, so that a later run can tell whether its owner is still at work. */
export function makeScratch(parent: string): string {
  sweep(parent);
  return mkdtempSync(join(parent, `.mkly-${machine()}-${process.pid}-`));
}

/** Private folders: one for engraved files, and one for temporary ones. */
export type Scratch = Record<'staging' | 'temp', string>;

const roots = new Map<string, string>();
process.on('exit', () => roots.forEach(removeScratch));

export const scratchRoots = (): string[] => [...roots.values()];

/** It creates the folder anew if need be, since the system may clean its temporary files during a long watch. */
export function scratchRoot(kind: keyof Scratch): string {
  const root = roots.get(kind) ?? makeScratch(real(resolve(tmpdir())));
  mkdirSync(root, { recursive: true, mode: 0o700 });
  roots.set(kind, root);
  return root;
}

export const scratchFolder = (kind: keyof Scratch = 'temp'): string => mkdtempSync(join(scratchRoot(kind), 'job'));

export async function withScratch<T>(work: (scratch: Scratch) => Promise<T>): Promise<T> {
  const scratch = { staging: scratchFolder('staging'), temp: scratchFolder() };
  try {
    return await work(scratch);
  } finally {
    // The next score need not wait for this.
    for (const folder of Object.values(scratch)) rm(folder, { recursive: true, force: true }).catch(() => {});
  }
}

/** A failure is ignored: the folder may be locked, and a later run tries again. */
export function removeScratch(dir: string): void {
  ifPossible(() => rmSync(dir, { recursive: true, force: true, maxRetries: 2 }));
}

/** Removes the scratch folders that runs which were killed have left. */
function sweep(parent: string): void {
  if (swept.has(parent)) return;
  swept.add(parent);
  for (const { name } of entriesOf(parent)) {
    const [, owner, pid] = /^\.mkly-(\w+)-(\d+)-\w{6}$/.exec(name) ?? [];
    if (!owner) continue;
    const dir = join(parent, name);
    // Another machine's processes cannot be seen, but no engraving takes a day.
    const isOld = (): boolean => Date.now() - (statOf(dir)?.mtimeMs ?? 0) > DAY_MS;
    const isAbandoned = owner === machine() ? !isAlive(Number(pid)) : isOld();
    if (isAbandoned) removeScratch(dir);
  }
}

function isAlive(pid: number): boolean {
  try {
    return process.kill(pid, 0);
  } catch (error) {
    return codeOf(error) === 'EPERM';
  }
}

/** A name for this host and, on Linux, this container. A process id means something only there. */
function machine(): string {
  const container = statOf('/proc/self/ns/pid') ? readlinkSync('/proc/self/ns/pid') : '';
  return `${hostname().slice(0, 60)}${container}`.replace(/\W/g, '');
}

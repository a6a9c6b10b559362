import { type Dirent, readdirSync, rmdirSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { ifPossible, isWithin } from './paths.js';

/** Whether a folder is skipped in a search for sources: a hidden one, node_modules or an output folder. */
export const isPassedOver = (name: string): boolean => /^(\.|node_modules$|output(-|$))/.test(name);

/** What a folder holds; nothing if it cannot be read. */
export const entriesOf = (dir: string): Dirent[] => ifPossible(() => readdirSync(dir, { withFileTypes: true })) ?? [];

/** Every plain file below a folder, following no link. */
export function filesBelow(dir: string): string[] {
  return entriesOf(dir).flatMap((entry) => {
    if (entry.isDirectory()) return filesBelow(join(dir, entry.name));
    return entry.isFile() ? [join(dir, entry.name)] : [];
  });
}

/** A search for a hint opens no further folder after this many names. */
const MOST_ENTRIES_FOR_HINT = 3000;

/** The files nearest to a folder, for a hint, which must be quick. `levels` is how many levels were read in full. */
export function nearestFiles(dir: string): { files: string[]; levels: number } {
  const files: string[] = [];
  let entryCount = 0;
  let folders = [dir];
  for (let levels = 0; folders.length > 0; levels++) {
    const next = [];
    for (const folder of folders) {
      if (entryCount > MOST_ENTRIES_FOR_HINT) return { files, levels };
      for (const entry of entriesOf(folder)) {
        entryCount++;
        if (!entry.isDirectory()) files.push(join(folder, entry.name));
        else if (!isPassedOver(entry.name)) next.push(join(folder, entry.name));
      }
    }
    folders = next;
  }
  return { files, levels: Infinity };
}

/** Removes a folder that holds nothing but empty folders. */
export function removeIfEmpty(dir: string): void {
  for (const entry of entriesOf(dir)) {
    if (entry.isDirectory()) removeIfEmpty(join(dir, entry.name));
  }
  ifPossible(() => rmdirSync(dir));
}

/** Removes the folders that a deleted file has left empty, up to and including `top`. */
export function removeEmptyParents(file: string, top: string): void {
  for (let dir = dirname(file); isWithin(top, dir); dir = dirname(dir)) ifPossible(() => rmdirSync(dir));
}

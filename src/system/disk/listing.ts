import { type Dirent, readdirSync, rmdirSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { ifPossible, isWithin } from './paths.js';

/** Folders that hold nobody's sources. */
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

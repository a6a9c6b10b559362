import { mkdirSync, readFileSync, renameSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import type { StagedFile } from '../../lilypond/index.js';
import { isFile, isFolder } from '../../system/disk/paths.js';
import { makeScratch, removeScratch } from '../../system/disk/scratch.js';
import { codeOf } from '../../system/wording/errors.js';

type Move = Pick<StagedFile, 'from' | 'to'>;

/**
 * Moves files into place, and returns their new paths. It first copies them all to their disks, which may be full.
 * Only then does it replace each old file, by a rename.
 */
export function moveAll(files: readonly Move[]): string[] {
  const sources = new Map(files.map(({ from, to }) => [to, from]));
  // PDFs come first. If a viewer has locked one, no other file has been replaced yet.
  const isPdf = (file: string): number => Number(file.endsWith('.pdf'));
  const places = [...sources.keys()].sort().sort((one, other) => isPdf(other) - isPdf(one));
  const landings = new Map<string, string>();
  try {
    const landed = places.map((to, index) => {
      if (isFolder(to)) throw Object.assign(new Error('is a folder'), { code: 'EISDIR', dest: to });
      const folder = dirname(to);
      mkdirSync(folder, { recursive: true });
      const landing = landings.get(folder) ?? makeScratch(folder);
      landings.set(folder, landing);
      const from = join(landing, String(index));
      // Written anew, so that it gets the group and the rights of any new file in its folder.
      writeCopy(sources.get(to) as string, from, to);
      return { from, to };
    });
    for (const { from, to } of landed) replace(from, to);
    return places;
  } finally {
    for (const landing of landings.values()) removeScratch(landing);
  }
}

/** A failed write has no path in its error, so this names the file that was meant. */
function writeCopy(source: string, copy: string, destination: string): void {
  const bytes = readFileSync(source);
  try {
    writeFileSync(copy, bytes);
  } catch (error) {
    throw Object.assign(error as Error, { dest: destination });
  }
}

const PAUSE_MS = 50;
const TRIES = 40;
/** A viewer never lets go of its file, so each build of that file waits for this many tries. */
const TRIES_BEFORE_OVERWRITING = 6;

/**
 * On Windows, a scanner or an indexer holds a file for a moment. A viewer may let it be written, but not deleted:
 * LilyPond then copies over it too.
 */
function replace(from: string, to: string, tries = 0): void {
  try {
    // Renaming and overwriting take turns, since nothing tells which of them the other program allows.
    const overwrites = tries >= TRIES_BEFORE_OVERWRITING && tries % 2 === 0 && isFile(to);
    if (overwrites) writeFileSync(to, readFileSync(from));
    else renameSync(from, to);
  } catch (error) {
    if (process.platform !== 'win32' || !['EPERM', 'EBUSY', 'EACCES'].includes(codeOf(error) ?? '')) throw error;
    if (tries === TRIES) throw Object.assign(new Error('locked'), { code: 'EBUSY', dest: to });
    blockFor(PAUSE_MS);
    replace(from, to, tries + 1);
  }
}

/** It does not yield, so that no other job moves files meanwhile. */
function blockFor(milliseconds: number): void {
  Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, milliseconds);
}

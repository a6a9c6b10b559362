// Follows a score's file when it is renamed or moved.
import { dirname, resolve } from 'node:path';
import { bytesOf, identity, isFile, isFolder, isLy, isWithin, relativeTo, statOf } from '../../system/disk/paths.js';
import { asFile } from '../../system/processes/quoting.js';

/** What a file keeps when it is moved. Within a disk that is its inode, and otherwise only its bytes. */
export interface Trace {
  file: string;
  inode: string;
  bytes: Buffer;
}

export const traceOf = (file: string): Trace => ({ file, inode: inodeOf(file), bytes: bytesOf(file) });

/** An inode's number is soon given to another file, so its time of creation counts too. */
function inodeOf(file: string): string {
  const stat = statOf(file);
  return `${stat?.ino} ${stat?.birthtimeMs}`;
}

/** The changed file that the traced one has become, if there is one. */
export function newPlaceOf({ file, inode, bytes }: Trace, changed: readonly string[]): string | undefined {
  // Where names ignore case, air.ly still seems to exist after it is renamed to Air.ly.
  const replacesOld = (other: string): boolean => !isFile(file) || identity(other) === identity(file);
  const candidates = changed.filter((other) => other !== file && isLy(other) && isFile(other) && replacesOld(other));
  return candidates.find((other) => inodeOf(other) === inode) ?? candidates.find((each) => bytesOf(each).equals(bytes));
}

/** A command line in which the word that named a file, or a folder that went with it, names the new place. */
export function wordsAfterMove(words: readonly string[], from: string, to: string): string[] {
  const typed = (path: string): string => asFile(relativeTo(process.cwd(), path));
  return words.map((word) => {
    const path = resolve(word);
    if (path === from || `${path}.ly` === from) return typed(to);
    const wasItsFolder = isWithin(path, from) && !isFolder(path);
    if (!wasItsFolder) return word;
    const levelsUp = relativeTo(dirname(from), path);
    return typed(resolve(dirname(to), levelsUp)) + (word.endsWith('/') ? '/' : '');
  });
}

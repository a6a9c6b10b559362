import { accessSync, readFileSync, realpathSync, type Stats, statSync } from 'node:fs';
import { basename, extname, isAbsolute, relative, sep } from 'node:path';

export const isLy = (path: string): boolean => /\.ly$/i.test(path);
export const isSource = (path: string): boolean => /\.i?ly$/i.test(path);
export const stem = (path: string): string => basename(path, extname(path));

/** With forward slashes, which Node, LilyPond and globs all take on every system. */
export const slashed = (path: string): string => path.replaceAll(sep, '/');
export const relativeTo = (dir: string, path: string): string => slashed(relative(dir, path)) || '.';

/** The path from where mkly started, as an editor or a shell there would take it. */
export function shown(path: string): string {
  const near = relativeTo(process.cwd(), path);
  return near.startsWith('../../../') ? slashed(path) : near;
}

export function isWithin(dir: string, path: string): boolean {
  const way = relativeTo(dir, path);
  return way !== '..' && !way.startsWith('../') && !isAbsolute(way);
}

/** One key for all the spellings of a path that this system's usual file system takes for the same. */
export function identity(path: string): string {
  return process.platform === 'darwin' || process.platform === 'win32' ? path.normalize().toLowerCase() : path;
}

export function statOf(path: string): Stats | undefined {
  try {
    return statSync(path, { throwIfNoEntry: false });
  } catch {
    return undefined; // Out of reach is as good as absent.
  }
}

export const isFile = (path: string): boolean => statOf(path)?.isFile() ?? false;
export const isFolder = (path: string): boolean => statOf(path)?.isDirectory() ?? false;

export function allows(path: string, mode: number): boolean {
  try {
    accessSync(path, mode);
    return true;
  } catch {
    return false;
  }
}

/** With its links followed, if it exists. */
export function real(path: string): string {
  try {
    return realpathSync.native(path);
  } catch {
    return path;
  }
}

/** What a file holds; nothing if it cannot be read. */
export function bytesOf(file: string): Buffer {
  try {
    return readFileSync(file);
  } catch {
    return Buffer.alloc(0);
  }
}

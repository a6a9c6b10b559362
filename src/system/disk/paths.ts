import { accessSync, readFileSync, realpathSync, type Stats, statSync } from 'node:fs';
import { basename, extname, isAbsolute, relative, sep } from 'node:path';

export const isLy = (path: string): boolean => /\.ly$/i.test(path);
export const isSource = (path: string): boolean => /\.i?ly$/i.test(path);
export const stem = (path: string): string => basename(path, extname(path));
export const withoutExtension = (path: string): string => path.slice(0, path.length - extname(path).length);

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

/** Makes names equal that differ only in case, or in how their accents are encoded. */
export const foldName = (name: string): string => name.normalize().toLowerCase();

/** A key that is equal for two paths to one file. Windows and macOS usually ignore case. */
export function identity(path: string): string {
  return process.platform === 'darwin' || process.platform === 'win32' ? foldName(path) : path;
}

/** The action's result, or nothing if it throws. Files and processes may vanish at any moment, or be someone else's. */
export function ifPossible<T>(action: () => T): T | undefined {
  try {
    return action();
  } catch {
    return undefined;
  }
}

export const statOf = (path: string): Stats | undefined => ifPossible(() => statSync(path, { throwIfNoEntry: false }));
export const isFile = (path: string): boolean => statOf(path)?.isFile() ?? false;
export const isFolder = (path: string): boolean => statOf(path)?.isDirectory() ?? false;
export const allows = (path: string, mode: number): boolean => ifPossible(() => [accessSync(path, mode)]) !== undefined;

/** With its links followed, if it exists. */
export const real = (path: string): string => ifPossible(() => realpathSync.native(path)) ?? path;

/** What a file holds; nothing if it cannot be read. */
export const bytesOf = (file: string): Buffer => ifPossible(() => readFileSync(file)) ?? Buffer.alloc(0);

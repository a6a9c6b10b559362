import { homedir } from 'node:os';
import { basename, dirname, posix, resolve } from 'node:path';
import type { FolderCache } from '../disk/folder-cache.js';
import { real, slashed } from '../disk/paths.js';

/** Someone will type mkly there, and they hold far more than a project. */
export const isTooWideToSearch = (dir: string): boolean => dirname(dir) === dir || real(dir) === real(homedir());

/** Every file in a project, for finding those that nobody named. */
export class Catalogue {
  /** From the project's folder, in natural order. */
  readonly paths: string[];
  readonly #byName = new Map<string, string[]>();

  constructor(
    files: FolderCache,
    readonly dir: string,
    outputDir?: string,
  ) {
    this.paths = isTooWideToSearch(dir) ? [] : files.glob(dir, '**/*', outputDir);
    for (const path of this.paths) {
      const namesakes = this.#byName.get(basename(path)) ?? [];
      namesakes.push(path);
      this.#byName.set(basename(path), namesakes);
    }
  }

  /** The folders from which an include's name leads to a file. */
  foldersWith(name: string): string[] {
    const ending = `/${posix.normalize(slashed(name))}`;
    return (this.#byName.get(basename(name)) ?? [])
      .filter((path) => `/${path}`.endsWith(ending))
      .map((path) => resolve(this.dir, `./${path}`.slice(0, -ending.length)));
  }
}

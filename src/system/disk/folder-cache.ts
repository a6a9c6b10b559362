import { constants, type Dirent } from 'node:fs';
import { dirname, isAbsolute, join, posix, resolve } from 'node:path';
import { GLOBSTAR, type ParseReturnFiltered } from 'minimatch';
import { warnOnce } from '../wording/notices.js';
import { compile, fold } from './globs.js';
import { isTooWideToSearch } from './home.js';
import { entriesOf, isPassedOver } from './listing.js';
import { naturally } from './natural-order.js';
import { allows, isFile, isFolder, isLy, isWithin, real, relativeTo, shown, statOf } from './paths.js';

interface Listing {
  entries: Dirent[];
  names: Set<string>;
  folded: Map<string, string>;
}

/** A view of the disk that reads each folder once. */
export class FolderCache {
  readonly #listings = new Map<string, Listing>();

  /** The file's path as the disk spells it, if there is such a file. */
  find(dir: string, path: string): string | undefined {
    const folder = resolve(dir, dirname(path));
    const name = this.#spelling(folder, posix.basename(path));
    return name && isFile(join(folder, name)) ? posix.join(posix.dirname(path), name) : undefined;
  }

  /** The files that match, or the folders if the pattern ends in a slash, in natural order. */
  glob(dir: string, pattern: string, outputDir?: string): string[] {
    const found = new Set<string>();
    const wantsFolders = pattern.endsWith('/');
    const walk = (path: string, [part, ...rest]: ParseReturnFiltered[]): void => {
      const here = resolve(dir, path);
      if (path.includes('\ufffd') && isLy(path) && !statOf(here)) {
        warnOnce(`${shown(here)} is left out: its name is not in UTF-8, so LilyPond cannot open it. Rename it.`);
      } else if (part === undefined || part === '') {
        if (path && (wantsFolders ? isFolder(here) : isFile(here))) found.add(wantsFolders ? `${path}/` : path);
      } else if (typeof part === 'string') {
        walk(posix.join(path, this.#spelling(here, part) ?? part), rest);
      } else {
        if (part === GLOBSTAR) walk(path, rest.length > 0 ? rest : compile('*').set.flat());
        for (const entry of this.#list(here).entries) {
          const { name } = entry;
          if (!entry.isFile() && (isPassedOver(name) || join(here, name) === outputDir)) continue;
          // ** does not go through links, which may run in a circle.
          if (part === GLOBSTAR && entry.isDirectory()) walk(posix.join(path, name), [part, ...rest]);
          else if (part !== GLOBSTAR && part.test(name.normalize())) walk(posix.join(path, name), rest);
        }
      }
    };
    for (const parts of compile(pattern).set) {
      if (isAbsolute(pattern) && parts[0] === '') walk('/', parts.slice(1));
      else walk('', parts);
    }
    return naturally([...found]);
  }

  /** Every file below a folder, in natural order. Unlike `**`, it enters each linked folder that is not yet searched. */
  allFiles(dir: string, outputDir?: string): string[] {
    const searched = [real(dir)];
    const filesIn = (top: string): string[] => {
      const here = resolve(dir, top);
      const files = this.glob(here, '**/*', outputDir).map((path) => posix.join(top, path));
      for (const link of this.#linkedFoldersBelow(here, outputDir)) {
        const target = real(link);
        if (searched.some((folder) => isWithin(folder, target) || isWithin(target, folder))) continue;
        if (isTooWideToSearch(target)) continue;
        searched.push(target);
        files.push(...filesIn(relativeTo(dir, link)));
      }
      return files;
    };
    const files = filesIn('');
    return searched.length > 1 ? naturally(files) : files;
  }

  #linkedFoldersBelow(dir: string, outputDir?: string): string[] {
    return this.#list(dir).entries.flatMap((entry) => {
      if (entry.isFile() || isPassedOver(entry.name)) return [];
      const path = join(dir, entry.name);
      if (path === outputDir) return [];
      if (entry.isDirectory()) return this.#linkedFoldersBelow(path, outputDir);
      return isFolder(path) ? path : [];
    });
  }

  names(dir: string): string[] {
    return [...this.#list(dir).names];
  }

  #spelling(dir: string, name: string): string | undefined {
    const { names, folded } = this.#list(dir);
    return names.has(name) ? name : folded.get(fold(name));
  }

  #list(dir: string): Listing {
    let listing = this.#listings.get(dir);
    if (!listing) {
      const entries = entriesOf(dir);
      if (entries.length === 0 && isFolder(dir) && !allows(dir, constants.R_OK)) {
        warnOnce(`${shown(dir)}/ cannot be read, so its files are left out. Check its permissions.`);
      }
      const names = entries.map(({ name }) => name);
      listing = { entries, names: new Set(names), folded: new Map(names.map((name) => [fold(name), name])) };
      this.#listings.set(dir, listing);
    }
    return listing;
  }
}

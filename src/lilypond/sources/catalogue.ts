import { basename, posix, resolve } from 'node:path';
import { isTooWideToSearch } from '../../system/disk/home.js';
import { isSource, real, slashed } from '../../system/disk/paths.js';
import { groupBy, once } from '../../system/memoize.js';
import type { Library } from './library.js';

/** An index of a project's files, for finding scores, includes and definitions. It reads the disk on first use. */
export class Catalogue {
  /** Relative to the project's folder, in natural order. */
  readonly paths = once(() => (isTooWideToSearch(this.dir) ? [] : this.list()));
  readonly sources = once(() =>
    this.paths()
      .filter(isSource)
      .map((path) => this.library.source(resolve(this.dir, path))),
  );
  readonly #byName = once(() => groupBy(this.paths(), (path) => [basename(path)]));
  readonly #byDefinition = once(() => groupBy(this.sources(), (source) => source.defines()));
  readonly #byInclude = once(() =>
    groupBy(this.sources(), ({ mayInclude }) => mayInclude.map((name) => basename(name))),
  );

  constructor(
    readonly library: Library,
    readonly dir: string,
    private readonly list: () => string[],
  ) {}

  /** The folders from which an include's name leads to a file. */
  foldersWith(name: string): string[] {
    const ending = `/${posix.normalize(slashed(name))}`;
    return (this.#byName().get(basename(name)) ?? [])
      .filter((path) => `/${path}`.endsWith(ending))
      .map((path) => resolve(this.dir, `./${path}`.slice(0, -ending.length)));
  }

  /** The file that an include resolves to or, if there is none, every file of that name in the project. */
  candidatesFor(name: string, file: string, searchPath: readonly string[] = [this.dir]): string[] {
    const found = this.library.find(name, { file, searchPath });
    return found ? [found] : this.foldersWith(name).map((folder) => resolve(folder, name));
  }

  /** The sources that seem to define a variable. */
  definersOf(name: string): string[] {
    return (this.#byDefinition().get(name) ?? []).map(({ file }) => file);
  }

  /** The sources with an include that leads to a file, or that may with some search path. */
  includersOf(included: string): string[] {
    const leadsThere = (name: string, file: string): boolean =>
      basename(name) === basename(included) && this.candidatesFor(name, file).map(real).includes(real(included));
    return (this.#byInclude().get(basename(included)) ?? [])
      .filter(({ file, mayInclude }) => mayInclude.some((name) => leadsThere(name, file)))
      .map(({ file }) => file);
  }

  /** The file, and all the sources that may include it, directly or not. Direct includers come first. */
  readersOf(file: string): string[] {
    const readers = new Set([file]);
    for (const each of readers) {
      for (const includer of this.includersOf(each)) readers.add(includer);
    }
    return [...readers];
  }
}

import { dirname, resolve } from 'node:path';
import { isFile } from '../disk/paths.js';
import { compareVersions } from '../installations/versions.js';
import { memoize } from '../memoize.js';
import { Source } from './source.js';

/** A score's file, and the folders in which LilyPond looks for an include that is not beside its includer. */
export interface Entry {
  file: string;
  searchPath: readonly string[];
}

interface Includes {
  /** The files that are there, those with a guessed name too. */
  found: string[];
  /** The names that lead to no file. LilyPond's own files are among them. */
  missing: string[];
}

/** Reads each source once, and follows includes. It can miss a computed one, so it never decides a verdict. */
export class Library {
  readonly source = memoize((file) => new Source(file));
  readonly #exists = memoize(isFile);
  readonly #includesAlong = memoize((key) => memoize((file) => this.#resolve(file, key.split('\0').filter(Boolean))));

  find(name: string, { file, searchPath }: Entry): string | undefined {
    return [dirname(file), ...searchPath].map((dir) => resolve(dir, name)).find(this.#exists);
  }

  includedBy({ file, searchPath }: Entry): string[] {
    return this.#includesAlong(searchPath.join('\0'))(file).found;
  }

  /** The file, and all that it includes, however deep. */
  filesOf({ file, searchPath }: Entry): string[] {
    const includesOf = this.#includesAlong(searchPath.join('\0'));
    const files = new Set([file]);
    for (const each of files) {
      for (const included of includesOf(each).found) files.add(included);
    }
    return [...files];
  }

  /** The names that lead to no file, anywhere in a score. */
  missingFrom(entry: Entry): string[] {
    const includesOf = this.#includesAlong(entry.searchPath.join('\0'));
    return [...new Set(this.filesOf(entry).flatMap((file) => includesOf(file).missing))];
  }

  /** The same, where LilyPond is sure to ask for them. */
  surelyMissingFrom({ file, searchPath }: Entry): string[] {
    const files = new Set([file]);
    const missing = new Set<string>();
    for (const each of files) {
      for (const name of this.source(each).sureIncludes()) {
        const found = this.find(name, { file: each, searchPath });
        if (found) files.add(found);
        else missing.add(name);
      }
    }
    return [...missing];
  }

  sourcesOf(entry: Entry): Source[] {
    return this.filesOf(entry).map(this.source);
  }

  /** Grows with the time that a score takes to engrave. Parts often include all the notes, so staves count too. */
  weight(entry: Entry): number {
    const sources = this.sourcesOf(entry);
    const size = sources.reduce((sum, { text }) => sum + text.length, 0);
    return (
      size *
      Math.max(
        1,
        sources.reduce((sum, { file }) => sum + this.#staves(file), 0),
      )
    );
  }

  latestVersion(entry: Entry): string | undefined {
    const versions = new Set(this.sourcesOf(entry).flatMap(({ version }) => version ?? []));
    return [...versions].sort(compareVersions).at(-1);
  }

  readonly #staves = memoize((file) => this.source(file).strings(/\\(new|context)\s+\w*Staff\b/g).length);

  #resolve(file: string, searchPath: string[]): Includes {
    const { includes, mayInclude } = this.source(file);
    const find = (name: string): string | undefined => this.find(name, { file, searchPath });
    return {
      found: [...includes, ...mayInclude].flatMap((name) => find(name) ?? []),
      missing: includes.filter((name) => !find(name)),
    };
  }
}

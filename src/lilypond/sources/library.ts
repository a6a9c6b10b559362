import { dirname, resolve } from 'node:path';
import { isFile } from '../../system/disk/paths.js';
import { memoize } from '../../system/memoize.js';
import { compareVersions } from '../installations/versions.js';
import { Source } from './source.js';
import { lineAt } from './tokens.js';

/** A score's file, and the folders in which LilyPond looks for an include that is not beside its includer. */
export interface Entry {
  file: string;
  searchPath: readonly string[];
}

/** An `\include` outside Scheme, with its place and the file that it seems to resolve to. */
export interface Link {
  name: string;
  file: string;
  line: number;
  found?: string;
}

/** `\new Staff` or `\context PianoStaff` */
const NEW_STAFF = /\\(new|context)\s+\w*Staff\b/g;

/**
 * A cache of sources that also follows their includes. It can miss an include whose name Scheme computes, so its lists
 * of files may be incomplete. The hooks' `read` events tell what LilyPond really read.
 */
export class Library {
  #cache = this.#emptyCache();

  readonly source = (file: string): Source => this.#cache.source(file);

  /** Empties the cache, so that the disk is read again. */
  forget(): void {
    this.#cache = this.#emptyCache();
  }

  /** Resolves an include: first beside the file that has it, then along the search path. */
  find(name: string, { file, searchPath }: Entry): string | undefined {
    return [dirname(file), ...searchPath].map((dir) => resolve(dir, name)).find(this.#cache.exists);
  }

  /** The existing files that a file includes directly, with guesses for computed includes. */
  includedBy({ file, searchPath }: Entry): string[] {
    return this.#cache.includedAlong(searchPath.join('\0'))(file);
  }

  /** The file, and all that it includes, however deep. */
  filesOf({ file, searchPath }: Entry): string[] {
    const includedBy = this.#cache.includedAlong(searchPath.join('\0'));
    const files = new Set([file]);
    for (const each of files) {
      for (const included of includedBy(each)) files.add(included);
    }
    return [...files];
  }

  /** The includes that LilyPond is sure to meet, anywhere in a score. */
  linksOf({ file: first, searchPath }: Entry): Link[] {
    const files = new Set([first]);
    const links: Link[] = [];
    for (const file of files) {
      const { includes, text } = this.source(file);
      for (const { name, index } of includes.filter(({ isInScheme }) => !isInScheme)) {
        const found = this.find(name, { file, searchPath });
        if (found) files.add(found);
        links.push({ name, file, line: lineAt(text, index), found });
      }
    }
    return links;
  }

  /** A chain of includes that seems to lead back to its first file. */
  cycleIn({ file, searchPath }: Entry, chain: string[] = [], seen = new Set<string>()): string[] | undefined {
    if (chain.includes(file)) return [...chain.slice(chain.indexOf(file)), file];
    if (seen.has(file)) return undefined;
    seen.add(file);
    for (const next of this.includedBy({ file, searchPath })) {
      const cycle = this.cycleIn({ file: next, searchPath }, [...chain, file], seen);
      if (cycle) return cycle;
    }
    return undefined;
  }

  sourcesOf(entry: Entry): Source[] {
    return this.filesOf(entry).map(this.source);
  }

  /**
   * Estimates the relative time to engrave a score. A part often includes every instrument's notes, so staves count
   * too.
   */
  weight(entry: Entry): number {
    const sources = this.sourcesOf(entry);
    const size = sources.reduce((sum, { text }) => sum + text.length, 0);
    const staves = sources.reduce((sum, { file }) => sum + this.#cache.staves(file), 0);
    return size * Math.max(1, staves);
  }

  /** The source with the latest `\version`. */
  newestOf(entry: Entry): Source | undefined {
    const versioned = this.sourcesOf(entry).filter(({ version }) => version);
    return versioned.sort((one, other) => compareVersions(other.version ?? '', one.version ?? ''))[0];
  }

  #emptyCache() {
    return {
      source: memoize((file) => new Source(file)),
      exists: memoize(isFile),
      includedAlong: memoize((key) =>
        memoize((file): string[] => this.#resolve(file, key.split('\0').filter(Boolean))),
      ),
      staves: memoize((file): number => this.source(file).strings(NEW_STAFF).length),
    };
  }

  #resolve(file: string, searchPath: string[]): string[] {
    return this.source(file).mayInclude.flatMap((name) => this.find(name, { file, searchPath }) ?? []);
  }
}

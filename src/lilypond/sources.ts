import { dirname, resolve } from 'node:path';
import { compareVersions } from '../installations/versions.js';
import { decode } from '../system/encoding.js';
import { bytesOf, isFile } from '../system/paths.js';

interface Source {
  includes: string[];
  version?: string;
  size: number;
  staves: number;
  bookNames: string[];
  bookSuffixes: string[];
}

/** What the text of scores suggests. It misses computed includes, so it serves guesses only, never a verdict. */
export class Sources {
  readonly #read = new Map<string, Source>();

  /** The file and all that it includes. */
  closure(file: string, dirs: readonly string[]): string[] {
    const found = new Set([file]);
    for (const each of found) {
      for (const name of this.#source(each).includes) {
        const included = [dirname(each), ...dirs].map((dir) => resolve(dir, name)).find(isFile);
        if (included) found.add(included);
      }
    }
    return [...found];
  }

  /** Grows with the time that the file takes to engrave. Parts often include all the notes, so staves count too. */
  weight(file: string, dirs: readonly string[]): number {
    const sources = this.closure(file, dirs).map((each) => this.#source(each));
    const total = (field: 'size' | 'staves'): number => sources.reduce((sum, source) => sum + source[field], 0);
    return total('size') * Math.max(1, total('staves'));
  }

  /** The latest `\version` in a file and all that it includes. */
  latestVersion(file: string, dirs: readonly string[]): string | undefined {
    const versions = this.closure(file, dirs).flatMap((each) => this.#source(each).version ?? []);
    return versions.sort(compareVersions).at(-1);
  }

  /** The names and suffixes that a file gives its books in so many words. */
  bookNames(file: string, dirs: readonly string[]): { names: string[]; suffixes: string[] } {
    const sources = this.closure(file, dirs).map((each) => this.#source(each));
    return {
      names: sources.flatMap(({ bookNames }) => bookNames),
      suffixes: sources.flatMap(({ bookSuffixes }) => bookSuffixes),
    };
  }

  #source(file: string): Source {
    let source = this.#read.get(file);
    if (!source) {
      const text = withoutComments(decode(bytesOf(file)));
      const strings = (pattern: RegExp): string[] => [...text.matchAll(pattern)].map(([, name = '']) => name);
      source = {
        includes: strings(/\\include\s*"([^"]+)"/g),
        version: strings(/\\version\s*"(\d+\.\d+(?:\.\d+)?)/g)
          .sort(compareVersions)
          .at(-1),
        bookNames: strings(/(?:\\bookOutputName|output-filename)[\s=#]*"([^"]+)"/g),
        bookSuffixes: strings(/(?:\\bookOutputSuffix|output-suffix)[\s=#]*"([^"]+)"/g),
        size: text.length,
        staves: text.match(/\\(new|context)\s+\w*Staff\b/g)?.length ?? 0,
      };
      this.#read.set(file, source);
    }
    return source;
  }
}

/** Every line stays where it was. */
export function withoutComments(text: string): string {
  return text.replace(
    /("[^"\n]*")|%\{.*?(?:%\}|$)|%[^\n]*/gs,
    (comment, string) => string ?? comment.replace(/[^\n]/g, ''),
  );
}
